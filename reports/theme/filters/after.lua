-- The last filter. Quarto expands shortcodes in code, attributes and metadata, so a user's label
-- becomes any of those only here, once Quarto has finished with the text.
local folder = PANDOC_SCRIPT_FILE:match("^(.*)[/\\]")
package.path = folder .. "/?.lua;" .. package.path

local common = require("common")

local function typst_string(text)
  return '"' .. text:gsub('[\\"]', "\\%0") .. '"'
end

-- Pandoc lets these through as Typst's markup: a cell that holds "-" would show a bullet.
-- Before version 3.9 it also lets "--" inside a word become a dash.
local function escape_for_typst(word)
  for _, pattern in ipairs({ "^[-+=/]+$", "^%d+%.$", "^%..", "%.%.%.", "%-[-?]" }) do
    if word.text:find(pattern) then
      return pandoc.RawInline("typst", "#" .. typst_string(word.text) .. ";")
    end
  end
end

function Span(span)
  if span.classes:includes("yc-code") then
    return pandoc.Code(common.text(span))
  elseif span.classes:includes("yc-caption") then
    return span.content
  end
end

function Image(image)
  local alt = image.attributes["yc-alt"]
  if not alt then
    return nil
  end
  alt = common.unquote(alt)
  image.attributes["yc-alt"] = nil
  if common.format == "pptx" then
    image.title = alt
  elseif common.format == "docx" then
    image.caption = { pandoc.Str(alt) }
  elseif common.format == "typst" and quarto == nil then
    -- Pandoc does not pass alt text on to Typst.
    local rule = "#[#set image(alt: " .. typst_string(alt) .. ");"
    return { pandoc.RawInline("typst", rule), image, pandoc.RawInline("typst", "]") }
  else
    image.attributes.alt = alt
  end
  return image
end

-- The title block and the first page's notices, from the body into the templates' variables.
function Pandoc(doc)
  local given = {}
  local function field(span)
    local name = span.attributes.field
    if name == "author" then
      given.author = (given.author or pandoc.List()) .. { span.content }
    elseif name then
      given[name] = given[name] or span.content
    end
  end
  doc.blocks = doc.blocks:walk({
    Div = function(div)
      if div.classes:includes("yc-title") then
        div:walk({ Span = field })
        return {}
      elseif div.classes:includes("yc-opening") then
        given.notices = div.content
        return {}
      end
    end,
  })
  for name, value in pairs(given) do
    if common.text(doc.meta[name] or "") == "" then
      doc.meta[name] = value
    end
  end
  local title = common.text(doc.meta.title or "")
  if title == "" then
    doc.meta.title = nil
  end
  if common.format == "html" then
    doc.meta.pagetitle = title ~= "" and title or "Report"
  end
  return common.format == "typst" and doc:walk({ Str = escape_for_typst }) or doc
end
