-- Numbers sections, figures, tables and equations as Quarto does, and resolves references.
local common = require("common")

local numbering = {}

local NAMES = { fig = "Figure", tbl = "Table", sec = "Section", eq = "Equation" }

local function is_float(id)
  local kind = common.kind(id)
  return kind == "fig" or kind == "tbl"
end

local function read_inlines(markdown)
  return pandoc.utils.blocks_to_inlines(pandoc.read(markdown, "markdown").blocks)
end

local function uncaptioned(image)
  image.caption = {}
  return image
end

-- Quarto has several ways to write a figure or table. Each becomes a div that ends in its caption.
local as_divs = {
  Figure = function(figure)
    if is_float(figure.identifier) then
      local caption = pandoc.Para(pandoc.utils.blocks_to_inlines(figure.caption.long))
      return pandoc.Div(figure.content:walk({ Image = uncaptioned }) .. { caption }, { id = figure.identifier })
    end
  end,
  Table = function(table)
    local caption = pandoc.utils.blocks_to_inlines(table.caption.long)
    local last = caption[#caption]
    local id = last and last.t == "Str" and last.text:match("^{#(tbl%-.*)}$")
    if id then
      caption:remove()
    end
    id = id or table.identifier
    if is_float(id) then
      table.identifier, table.caption.long = "", {}
      return pandoc.Div({ table, pandoc.Para(caption) }, { id = id })
    end
  end,
  Div = function(div)
    local caption = div.attributes["tbl-cap"] or div.attributes["fig-cap"]
    if caption and is_float(div.identifier) then
      return pandoc.Div(div.content .. { pandoc.Para(read_inlines(caption)) }, { id = div.identifier })
    end
  end,
}

local function take_caption(div)
  local last = div.content[#div.content]
  return #div.content > 1 and last.t == "Para" and div.content:remove().content or pandoc.Inlines({})
end

function numbering.apply(doc, writer)
  local options = doc.meta.crossref or {}
  local number_sections = common.setting(doc.meta, "number-sections")
  local counts, sections, numbers = { fig = 0, tbl = 0, eq = 0 }, {}, {}

  local function name(kind, option)
    return common.text(options[kind .. option] or NAMES[kind])
  end

  local function count(id)
    local kind = common.kind(id)
    counts[kind] = counts[kind] + 1
    numbers[id] = tostring(counts[kind])
    return numbers[id]
  end

  local function panels(blocks, number)
    local letter = 0
    return blocks:walk({
      Div = function(div)
        if is_float(div.identifier) then
          letter = letter + 1
          local label = "(" .. string.char(96 + letter) .. ")"
          numbers[div.identifier] = number .. " " .. label
          local caption = take_caption(div)
          div.content:insert(pandoc.Para(pandoc.Inlines(label .. " ") .. caption))
          return div
        end
      end,
    })
  end

  local function float(div)
    if not is_float(div.identifier) then
      return nil
    end
    local kind, number, caption = common.kind(div.identifier), count(div.identifier), take_caption(div)
    return writer.float({
      id = div.identifier,
      kind = kind,
      name = name(kind, "-title"),
      number = number,
      caption = caption,
      content = panels(div.content, number),
    }), false
  end

  local function section(header)
    if header.classes:includes("unnumbered") then
      return nil
    end
    for level = 1, header.level do
      sections[level] = sections[level] or 0
    end
    sections = { table.unpack(sections, 1, header.level) }
    sections[header.level] = sections[header.level] + 1
    numbers[header.identifier] = table.concat(sections, ".")
    return number_sections and writer.heading(header, numbers[header.identifier]) or nil
  end

  local function equations(para)
    local inlines = para.content
    for index = #inlines, 1, -1 do
      local id = inlines[index].t == "Str" and inlines[index].text:match("^{#(eq%-.*)}$")
      local at = index > 1 and inlines[index - 1].t == "Space" and index - 2 or index - 1
      if id and at > 0 and inlines[at].t == "Math" then
        inlines[at] = pandoc.Span(inlines[at], { id = id })
        inlines[index] = pandoc.Str("")
      end
    end
    return para
  end

  local function equation(span)
    if common.kind(span.identifier) ~= "eq" then
      return nil
    end
    local number = count(span.identifier)
    if writer.equation then
      return writer.equation(span.content[1], span.identifier, number), false
    end
    span.content[1].text = span.content[1].text .. " \\qquad(" .. number .. ")"
    return span, false
  end

  local function reference(cite)
    local links = pandoc.Inlines({})
    for _, citation in ipairs(cite.citations) do
      local id = citation.id:gsub("^%u", string.lower)
      if not common.kind(id) then
        return nil
      end
      links:extend(#links > 0 and pandoc.Inlines(", ") or {})
      if numbers[id] then
        local prefix = #citation.prefix > 0 and common.text(citation.prefix) or name(common.kind(id), "-prefix")
        prefix = citation.mode == "SuppressAuthor" and "" or prefix .. "\u{a0}"
        links:insert(writer.reference(id, prefix, numbers[id]))
      else
        common.warn("@" .. id .. " refers to nothing that is numbered in the document.")
        links:insert(pandoc.Strong("?@" .. id))
      end
    end
    return links
  end

  doc = doc:walk(as_divs):walk({ Para = equations, Plain = equations })
  doc = doc:walk({ traverse = "topdown", Div = float, Header = section, Span = equation })
  return doc:walk({ Cite = reference })
end

return numbering
