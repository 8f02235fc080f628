-- Word, with captions and references as Word's own fields, so that they renumber after editing.
local common = require("common")
local content = require("content")
local tables = require("tables")

local word = { page = { width = 468, sizes = { 9, 8, 7 } } }

local function raw(xml)
  return pandoc.RawInline("openxml", xml)
end

local function mark(kind)
  return '<w:r><w:fldChar w:fldCharType="' .. kind .. '"/></w:r>'
end

local function open_field(instruction)
  local code = '<w:r><w:instrText xml:space="preserve"> ' .. instruction .. " </w:instrText></w:r>"
  return raw(mark("begin") .. code .. mark("separate"))
end

local function field(instruction, shown)
  return pandoc.Inlines({ open_field(instruction), pandoc.Str(shown), raw(mark("end")) })
end

-- A bookmark's name is at most 40 letters, digits and underscores.
local function bookmark(id)
  return "Ref" .. pandoc.utils.sha1(id):sub(1, 16)
end

local fields = {}

function word.table(table, size)
  local rows = tables.rows(table)
  -- Word keeps a table on one page if each of its rows is kept with the next.
  local short = tables.is_short(tables.lines(table, size or 9, word.page.width))
  for number, row in ipairs(rows) do
    local kept = number < #rows and (short or number <= 2)
    local style = ("Table Text %d%s"):format(size or 9, kept and " Kept" or "")
    for _, cell in ipairs(row.cells) do
      local paragraphs = cell.contents:walk({ Plain = function(plain) return pandoc.Para(plain.content) end })
      cell.contents = { common.styled(style, #paragraphs > 0 and paragraphs or pandoc.Para("\u{a0}")) }
    end
  end
  return pandoc.Blocks({ table, common.styled("After Table", pandoc.Para("\u{a0}")) })
end

function word.heading(header, number)
  header.content = pandoc.Inlines(number .. " ") .. header.content
  -- Otherwise Quarto would number it again.
  header.classes:insert("unnumbered")
  return header
end

function word.float(float)
  fields[float.id] = true
  local number = pandoc.Span(field("SEQ " .. (float.kind == "fig" and "Figure" or "Table") .. " \\* ARABIC", float.number), { id = bookmark(float.id) })
  local label = pandoc.Inlines({ pandoc.Str(float.name .. "\u{a0}"), number, pandoc.Str(":"), pandoc.Space() })
  local caption = pandoc.Para(label .. float.caption)
  if float.kind == "tbl" then
    return pandoc.Blocks(common.styled("Table Caption", caption)) .. float.content
  end
  local picture = float.content:walk({ Plain = function(plain) return pandoc.Para(plain.content) end })
  return { common.styled("Captioned Figure", picture), common.styled("Image Caption", caption) }
end

-- The gap is inside the text, since LibreOffice drops TeX's spaces and the number would be a factor.
function word.equation(maths, id, number)
  maths.text = maths.text .. " \\text{\u{a0}\u{a0}\u{a0}\u{a0}\u{a0}\u{a0}(" .. number .. ")}"
  return pandoc.Span(maths, { id = id })
end

function word.reference(id, prefix, number)
  if fields[id] then
    return pandoc.Span(pandoc.Inlines(prefix) .. field("REF " .. bookmark(id) .. " \\h", number))
  end
  return pandoc.Link(prefix .. number, "#" .. id)
end

-- Pandoc's own table of contents is blank until Word updates it, and comes before the warnings.
local function contents(doc)
  local lines = pandoc.List()
  for _, block in ipairs(doc.blocks) do
    if block.t == "Header" and block.level <= 2 and not block.classes:includes("unlisted") then
      lines:insert({ level = block.level, text = pandoc.Inlines(pandoc.Link(block.content, "#" .. block.identifier)) })
    end
  end
  if #lines == 0 or PANDOC_WRITER_OPTIONS.table_of_contents then
    return {}
  end
  lines[1].text:insert(1, open_field('TOC \\o "1-2" \\h \\z'))
  lines[#lines].text:insert(raw(mark("end")))
  local blocks = lines:map(function(line) return common.styled("toc " .. line.level, pandoc.Para(line.text)) end)
  blocks:insert(1, common.styled("TOC Heading", pandoc.Para("Contents")))
  if #lines > 8 then
    blocks:insert(pandoc.RawBlock("openxml", '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'))
  end
  return blocks
end

function word.finish(doc)
  local notices = content.opening_notices(doc)
  doc.blocks = notices .. contents(doc) .. doc.blocks
  return doc:walk({
    Div = function(div)
      if div.classes:includes("yc-notice") then
        return common.styled(div.classes:includes("yc-warning") and "Warning" or "Note", div.content)
      end
    end,
    Link = function(link)
      local id = link.target:match("^#(.+)")
      link.target = fields[id] and "#" .. bookmark(id) or link.target
      return link
    end,
  })
end

return word
