-- PDF through Typst, with the functions of page.typ.
local common = require("common")
local content = require("content")
local tables = require("tables")

local typst = { page = { width = 468, sizes = { 9, 8, 7 } } }

-- A row of more lines than this may break across pages, since it might not fit on one.
local TALL_ROW = 20

local function raw(text)
  return pandoc.Blocks(pandoc.RawBlock("typst", text))
end

function typst.table(table, size)
  size = size or 9
  local lines = tables.lines(table, size, typst.page.width)
  local tall = lines:find_if(function(count) return count > TALL_ROW end) ~= nil
  local opening = ("#fitted(%gpt, short: %s, tall-rows: %s)["):format(size, tables.is_short(lines), tall)
  return raw(opening) .. { table } .. raw("]")
end

-- Typst numbers the headings.
function typst.heading(header)
  return header
end

function typst.float(float)
  local position = float.kind == "tbl" and "top" or "bottom"
  local closing = ']), kind: "quarto-float-%s", supplement: %q) <%s>'
  return raw("#figure([")
    .. float.content
    .. raw("], caption: figure.caption(position: " .. position .. ", [")
    .. { pandoc.Plain(float.caption) }
    .. raw(closing:format(float.kind, float.name, float.id))
end

function typst.equation(maths, id)
  return {
    pandoc.RawInline("typst", "#math.equation(block: true, numbering: equation-numbering, ["),
    maths,
    pandoc.RawInline("typst", "]) <" .. id .. ">"),
  }
end

function typst.reference(id, prefix, number)
  return pandoc.Link(prefix .. number, "#" .. id)
end

local notices = {
  Div = function(div)
    if div.classes:includes("yc-notice") then
      return raw(("#notice(warning: %s)["):format(div.classes:includes("yc-warning"))) .. div.content .. raw("]")
    end
  end,
}

-- TeX puts a gap between a case and its condition, and Typst does not.
local function space_cases(maths)
  maths.text = maths.text:gsub("\\begin{cases}.-\\end{cases}", function(cases) return (cases:gsub("&", "&\\quad ")) end)
  return maths
end

function typst.finish(doc)
  doc.meta.numbered = common.setting(doc.meta, "number-sections")
  return content.mark_opening(doc):walk(notices):walk({ Math = space_cases })
end

return typst
