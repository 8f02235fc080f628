-- What every filter needs: the format, messages to the user, and escaping.
local common = {}

common.format = FORMAT:match("^html") or FORMAT
common.office = common.format == "docx" or common.format == "pptx"

-- Quarto numbers HTML and PDF itself. In Word it would box every figure and table inside a
-- one-cell table, and on slides it would count only the figures that are shown.
common.numbers_here = quarto == nil or common.office

-- The renderers look for these two prefixes on standard error.
function common.warn(message)
  io.stderr:write("yearclass warning: ", message, "\n")
end

function common.fail(message)
  io.stderr:write("yearclass error: ", message, "\n")
  os.exit(1)
end

-- Quarto takes some settings out of the metadata and offers them as parameters.
function common.setting(meta, name)
  if meta[name] == nil and quarto then
    return param(name)
  end
  return meta[name]
end

function common.quote(text)
  return (text:gsub("%W", function(character) return ("%%%02X"):format(character:byte()) end))
end

function common.unquote(text)
  return (text:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
end

function common.xml(text)
  return (text:gsub('[&<>"]', { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;" }))
end

-- Inlines, or blocks run together, as bare text.
function common.text(content)
  return pandoc.utils.stringify(content)
end

function common.styled(style, blocks)
  return pandoc.Div(blocks, { ["custom-style"] = style })
end

-- "fig", "tbl", "sec" or "eq" for an id that can be cross-referenced.
function common.kind(id)
  local kind = id:match("^(%l+)%-")
  return ({ fig = kind, tbl = kind, sec = kind, eq = kind })[kind or ""]
end

return common
