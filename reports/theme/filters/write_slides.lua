-- Slides: one figure, table or list on each, numbered as in the document that they go with.
local common = require("common")
local content = require("content")
local tables = require("tables")

-- The body of a slide in reference.pptx, in points.
local BODY = { left = 40, top = 88, width = 880, height = 420 }
local CAPTION_SIZE, CAPTION_HEIGHT = 12, 44
local EMU_PER_POINT = 12700

local slides = { page = { width = BODY.width, sizes = { 16, 14, 12 } } }

function slides.table(table, size)
  table.attributes.size = tostring(size or 14)
  return pandoc.Blocks(table)
end

function slides.heading(header)
  return header
end

function slides.float(float)
  local caption = pandoc.Inlines(float.name .. "\u{a0}" .. float.number .. ": ") .. float.caption
  return pandoc.Div(float.content .. { pandoc.Para(caption) }, { class = "yc-float" })
end

function slides.reference(_, prefix, number)
  return pandoc.Str(prefix .. number)
end

local function emu(points)
  return math.floor(points * EMU_PER_POINT)
end

local function frame(top, width, height)
  local left = BODY.left + (BODY.width - width) / 2
  return ('<a:off x="%d" y="%d"/><a:ext cx="%d" cy="%d"/>'):format(emu(left), emu(top), emu(width), emu(height))
end

local RUN_STYLES = { Emph = "i", Strong = "b" }
local BASELINES = { Subscript = -25000, Superscript = 30000 }

-- Mathematics as italics and subscripts, which need no equation editor to be shown.
local function as_text(maths)
  local html = pandoc.write(pandoc.Pandoc(pandoc.Plain(maths)), "html", { html_math_method = "plain" })
  return pandoc.utils.blocks_to_inlines(pandoc.read(html, "html").blocks)
end

local function runs(inlines, style)
  local xml = ""
  for _, inline in ipairs(inlines) do
    if inline.t == "Math" then
      xml = xml .. runs(as_text(inline), style)
    elseif inline.content and inline.t ~= "Note" and inline.t ~= "Quoted" then
      local within = { sz = style.sz, i = style.i, b = style.b, baseline = BASELINES[inline.t] or style.baseline }
      within[RUN_STYLES[inline.t] or "other"] = 1
      xml = xml .. runs(inline.content, within)
    else
      xml = xml .. ('<a:r><a:rPr sz="%d" b="%d" i="%d" baseline="%d"/><a:t>%s</a:t></a:r>'):format(
        style.sz * 100, style.b or 0, style.i or 0, style.baseline or 0, common.xml(common.text(inline)))
    end
  end
  return xml
end

local function paragraph(inlines, size, align, bold)
  return ('<a:p><a:pPr algn="%s"/>%s<a:endParaRPr sz="%d"/></a:p>'):format(
    ({ AlignRight = "r", AlignCenter = "ctr" })[align] or "l", runs(inlines, { sz = size, b = bold and 1 or 0 }), size * 100)
end

local function row_xml(row, specs, size, header)
  local xml = { ('<a:tr h="%d">'):format(emu(size * 1.2 + 6)) }
  local borders = ""
  for _, side in ipairs({ "L", "R", "T" }) do
    borders = borders .. ('<a:ln%s w="0"><a:noFill/></a:ln%s>'):format(side, side)
  end
  borders = borders .. ('<a:lnB w="%d"><a:solidFill><a:srgbClr val="%s"/></a:solidFill></a:lnB>'):format(
    header and 12700 or 6350, header and "17405C" or "D5DBE0")
  for index, cell in ipairs(row.cells) do
    local text = pandoc.utils.blocks_to_inlines(cell.contents)
    xml[#xml + 1] = "<a:tc><a:txBody><a:bodyPr/>" .. paragraph(text, size, specs[index][1], header)
      .. '</a:txBody><a:tcPr marT="38100" marB="38100">' .. borders .. "</a:tcPr></a:tc>"
  end
  return table.concat(xml) .. "</a:tr>"
end

-- Pandoc's tables have equal columns, one type size and no end, so these are written directly.
local function table_shapes(whole, caption)
  local size, widths, grid, width = tonumber(whole.attributes.size), {}, "", 0
  for index, spec in ipairs(whole.colspecs) do
    widths[index] = (spec[2] or 1 / #whole.colspecs) * BODY.width
    width = width + widths[index]
    grid = grid .. ('<a:gridCol w="%d"/>'):format(emu(widths[index]))
  end
  local head = { xml = "", height = 0 }
  local pages, lines = pandoc.List(), tables.lines(whole, size, BODY.width)
  for number, row in ipairs(tables.rows(whole)) do
    local header, height = number <= #whole.head.rows, lines[number] * size * 1.2 + 6
    if not header and (#pages == 0 or pages[#pages].height + height > BODY.height - CAPTION_HEIGHT) then
      pages:insert({ xml = head.xml, height = head.height })
    end
    local page = header and head or pages[#pages]
    page.xml, page.height = page.xml .. row_xml(row, whole.colspecs, size, header), page.height + height
  end
  local caption_shape = '<p:sp><p:nvSpPr><p:cNvPr id="90" name="Caption"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>'
    .. "<p:spPr><a:xfrm>" .. frame(BODY.top - 8, BODY.width, CAPTION_HEIGHT)
    .. '</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></p:spPr><p:txBody><a:bodyPr wrap="square" anchor="b"/>'
    .. paragraph(caption, CAPTION_SIZE, "AlignCenter") .. "</p:txBody></p:sp>"
  return pages:map(function(page)
    return pandoc.RawBlock("openxml", '<p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id="91" name="Table"/>'
      .. "<p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr><p:xfrm>" .. frame(BODY.top + CAPTION_HEIGHT, width, page.height)
      .. '</p:xfrm><a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/table">'
      .. '<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>' .. grid .. "</a:tblGrid>" .. page.xml
      .. "</a:tbl></a:graphicData></a:graphic></p:graphicFrame>" .. caption_shape)
  end)
end

-- The bodies of the slides that a block needs.
local function bodies(block)
  local found = pandoc.List()
  if block.t == "Div" and block.classes:includes("yc-float") then
    local caption = block.content:remove().content
    block:walk({
      Table = function(table) found:extend(table_shapes(table, caption)) end,
      Image = function(image)
        image.caption = { pandoc.RawInline("openxml", runs(caption, { sz = CAPTION_SIZE })) }
        image.attributes.width, image.attributes.height = nil, nil
        found:insert(pandoc.Para(image))
      end,
    })
  else
    found:insert(block.t == "Div" and block.content or block)
  end
  return found
end

function slides.finish(doc)
  local deck, heading = pandoc.Blocks({}), pandoc.Inlines({})
  local function add(title, block)
    for index, body in ipairs(bodies(block)) do
      deck:insert(pandoc.Header(2, index > 1 and title .. pandoc.Inlines(" (continued)") or title))
      deck:extend(pandoc.Blocks(body))
    end
  end
  local notices = content.opening_notices(doc)
  for first = 1, #notices, 3 do
    local blocks = pandoc.Blocks({})
    for index = first, math.min(first + 2, #notices) do
      blocks:extend(notices[index].content)
    end
    add(pandoc.Inlines("Read this first"), pandoc.Div(blocks))
  end
  doc.blocks:walk({
    traverse = "topdown",
    Header = function(header) heading = header.content end,
    Div = function(div)
      if div.classes:includes("yc-title") then
        deck:insert(1, div)
      elseif div.classes:includes("yc-slide") then
        add(div.content[1].content, div.content[2])
      elseif div.classes:includes("yc-float") then
        -- The author's own figures and tables are always shown.
        add(heading, div)
      elseif div.classes:includes("slide") then
        add(div.attributes.title and pandoc.Inlines(div.attributes.title) or heading, div)
      elseif not div.classes:includes("yc-no-slide") then
        return nil
      end
      return div, false
    end,
  })
  doc.blocks = deck:walk({ Link = function(link) return link.target:match("^#") and link.content or nil end })
  return doc
end

return slides
