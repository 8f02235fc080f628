-- Turns what the cells printed into an ordinary document, whatever the format.
local common = require("common")

local content = {}

local MARKUP = {
  ["yc-emphasis"] = pandoc.Emph,
  ["yc-strong"] = pandoc.Strong,
  ["yc-subscript"] = pandoc.Subscript,
  ["yc-plain"] = pandoc.Inlines,
}

local FORMAT_NAMES = { pdf = "typst", word = "docx", powerpoint = "pptx" }

local function is_format(name)
  return (FORMAT_NAMES[name] or name) == common.format
end

local function conditional(element)
  local visible = element.classes:includes("content-visible")
  local when, unless = element.attributes["when-format"], element.attributes["unless-format"]
  if (visible or element.classes:includes("content-hidden")) and (when or unless) then
    local holds = (not when or is_format(when)) and not (unless and is_format(unless))
    return holds == visible and element.content or {}
  end
end

local function callout(div)
  local kind = div.classes[1] and div.classes[1]:match("^callout%-(%l+)$")
  if not kind then
    return nil
  end
  local title = div.attributes.title or kind:gsub("^%l", string.upper)
  if div.content[1] and div.content[1].t == "Header" then
    title = div.content:remove(1).content
  end
  div.content:insert(1, pandoc.Para(pandoc.Strong(title)))
  local calm = kind == "note" or kind == "tip"
  return pandoc.Div(div.content, { class = "yc-notice " .. (calm and "yc-note" or "yc-warning") })
end

local function markup(doc)
  return doc:walk({
    Span = function(span)
      local make = MARKUP[span.classes[1] or ""]
      return make and make(span.content) or conditional(span)
    end,
    Div = function(div)
      if div.classes:includes("yc-plain") then
        return div.content
      elseif div.classes:includes("yc-no-slide") and common.format ~= "pptx" then
        return div.content
      elseif div.classes:includes("yc-slide") and common.format ~= "pptx" then
        div.content:remove(1)
        return div.content
      elseif div.classes:includes("cell") and div.identifier == "" then
        return div.content
      end
      return conditional(div) or callout(div)
    end,
  })
end

-- An image's new name. Pandoc's own store is emptied by Quarto as soon as any one format is
-- finished, which is too soon for the formats that read their images after Pandoc has run.
local function keep(bytes, kind, extension)
  local name = pandoc.utils.sha1(bytes) .. extension
  if quarto == nil or common.office then
    pandoc.mediabag.insert(name, kind, bytes)
    return name
  end
  pandoc.system.make_directory(".quarto/images", true)
  local file = assert(io.open(".quarto/images/" .. name, "wb"))
  file:write(bytes)
  file:close()
  return ".quarto/images/" .. name
end

-- Every image is copied, so that it is found wherever the document is built.
local function store(image, folder)
  if image.src:match("^%a%a+:") then
    return nil
  end
  local source = image.src
  if image.classes:includes("yc-chart") and common.office then
    source = source:gsub("%.svg$", ".png")
  end
  local places = { source }
  if folder and pandoc.path.is_relative(source) then
    table.insert(places, 1, folder .. "/" .. source)
  end
  for _, place in ipairs(places) do
    local found, kind, bytes = pcall(pandoc.mediabag.fetch, place)
    if found then
      image.src = keep(bytes, kind, source:match("%.%w+$") or "")
      return image
    end
  end
  common.fail("The image " .. common.unquote(places[1]) .. " was not found. Mend its name in the text.")
end

local function marker(block, class)
  local first = block.t == "Para" and block.content[1]
  return first and first.t == "Span" and first.classes:includes(class) and first
end

-- Whatever the passage left open has swallowed the results that follow it.
local function unclosed(passage)
  common.fail('The passage that starts "' .. common.unquote(passage.start):gsub("^%x+ ", "")
    .. '" opens a comment, some code or a table and never closes it. Add the closing mark.')
end

-- An author's headings go beneath the heading before the passage, and images come from its folder.
local function passages(doc)
  local home = os.getenv("YEARCLASS_DOCUMENT_FOLDER")
  local level, passage = 0, nil
  doc.blocks = doc.blocks:walk({
    traverse = "topdown",
    Para = function(para)
      local opening = marker(para, "yc-passage")
      local closing = marker(para, "yc-passage-end")
      if passage and (opening or closing and closing.attributes.start ~= passage.start) then
        unclosed(passage)
      elseif opening then
        local folder = opening.attributes.folder
        passage = { folder = folder ~= "" and folder or nil, start = opening.attributes.start }
        return {}
      elseif closing then
        passage = nil
        return {}
      end
    end,
    Header = function(header)
      if not passage then
        level = header.level
        return nil
      end
      passage.shift = passage.shift or level + 1 - header.level
      header.level = math.min(math.max(header.level + passage.shift, level + 1), 6)
      return header
    end,
    Image = function(image)
      return store(image, passage and passage.folder or home)
    end,
  })
  if passage then
    unclosed(passage)
  end
  return doc
end

-- Typst stops at a link or a citation that leads nowhere, where other formats show the text.
local function loose_ends(doc)
  local ids = {}
  local function note(element)
    local id = element.identifier
    if ids[id] and common.kind(id) then
      common.fail('Two things in the document have the id "' .. id .. '". Rename or remove one.')
    end
    ids[id] = true
  end
  doc:walk({ Header = note, Div = note, Span = note, Figure = note, Table = note, Image = note })
  return doc:walk({
    Link = function(link)
      local id = link.target:match("^#(.+)")
      if id and not ids[id] then
        common.warn("The link to #" .. id .. " leads nowhere in the document.")
        return link.content
      end
    end,
    Cite = function(cite)
      local id = cite.citations[1].id
      if not (doc.meta.bibliography or doc.meta.references or id:match("^%a+%-")) then
        return cite.content
      end
    end,
  })
end

-- A picture with no alt text of its own is described by its caption.
local function describe(element, caption)
  return element:walk({
    Image = function(image)
      local alt = image.attributes["fig-alt"] or common.text(caption)
      if (image.attributes["yc-alt"] or "") == "" then
        image.attributes["yc-alt"] = common.quote(alt)
      end
      image.attributes["fig-alt"] = nil
      return image
    end,
  })
end

local descriptions = {
  Figure = function(figure) return describe(figure, figure.caption.long) end,
  Div = function(div)
    local last = div.content[#div.content]
    return last and common.kind(div.identifier) == "fig" and describe(div, last) or nil
  end,
}

function content.prepare(doc)
  return loose_ends(passages(markup(doc))):walk(descriptions)
end

-- Takes out the notices that come before the first heading, which belong on the first page.
function content.opening_notices(doc)
  local notices, rest, opening = pandoc.Blocks({}), pandoc.Blocks({}), true
  for _, block in ipairs(doc.blocks) do
    opening = opening and block.t ~= "Header"
    local is_notice = opening and block.t == "Div" and block.classes:includes("yc-notice")
    table.insert(is_notice and notices or rest, block)
  end
  doc.blocks = rest
  return notices
end

-- Sets the opening notices aside for the template, which puts them before the contents.
function content.mark_opening(doc)
  local notices = content.opening_notices(doc)
  doc.blocks:insert(1, pandoc.Div(notices, { class = "yc-opening" }))
  return doc
end

return content
