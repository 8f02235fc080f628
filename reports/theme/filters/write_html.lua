-- HTML. The browser sizes the tables, and page.css does the rest.
local content = require("content")

local html = {}

function html.table(table)
  table.colspecs = table.colspecs:map(function(spec) return { spec[1] } end)
  if #table.colspecs > 8 then
    table.classes:insert("wide")
  end
  return table
end

function html.heading(header, number)
  header.content:insert(1, pandoc.Space())
  header.content:insert(1, pandoc.Span(number, { class = "header-section-number" }))
  return header
end

function html.float(float)
  local function raw(text) return pandoc.Blocks(pandoc.RawBlock("html", text)) end
  local label = pandoc.Inlines(float.name .. "\u{a0}" .. float.number .. ": ")
  local caption = raw("<figcaption>") .. { pandoc.Plain(label .. float.caption) } .. raw("</figcaption>")
  local body = pandoc.Blocks(pandoc.Div(float.content))
  local inside = float.kind == "tbl" and caption .. body or body .. caption
  local opening = raw('<figure class="quarto-float quarto-float-' .. float.kind .. '">')
  return pandoc.Div(opening .. inside .. raw("</figure>"), { id = float.id })
end

function html.reference(id, prefix, number)
  return pandoc.Link(prefix .. number, "#" .. id, "", { class = "quarto-xref" })
end

html.finish = content.mark_opening

return html
