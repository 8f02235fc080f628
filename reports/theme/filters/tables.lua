-- Fits a table to the page: its column widths, its type size and, failing those, parts.
local common = require("common")

local tables = {}

-- Longer words, such as checksums, are broken.
local LONGEST_WORD = 36
local SHORT_ROWS, SHORT_LINES = 14, 24

-- A generous estimate of a text's width in a sans-serif face, in ems.
local function ems(text)
  local _, narrow = text:gsub("[ .,:;()%[%]ijlft'|-]", "")
  local _, wide = text:gsub("[%u%%@mw]", "")
  return 0.57 * (utf8.len(text) or #text) - 0.26 * narrow + 0.2 * wide
end

function tables.rows(table)
  local rows = pandoc.List(table.head.rows):clone()
  for _, body in ipairs(table.bodies) do
    rows:extend(body.body)
  end
  return rows
end

-- A cell as text, with its mathematics as the characters that will be shown.
function tables.text(cell)
  return common.text(cell.contents:walk({
    Math = function(math) return math.text:gsub("\\%a+", "x"):gsub("[{}_^]", "") .. "" end,
    Cite = function() return "Figure\u{a0}00" end,
    Span = function(span)
      return span.classes:includes("yc-code") and (common.text(span):gsub("%S", "o") .. "i") or nil
    end,
  }))
end

-- About how many lines each row takes, once the table has its widths.
function tables.lines(table, size, page_width)
  return tables.rows(table):map(function(row)
    local lines = 1
    for index, cell in ipairs(row.cells) do
      local width = (table.colspecs[index][2] or 1 / #table.colspecs) * page_width / size
      lines = math.max(lines, math.ceil(ems(tables.text(cell)) / width))
    end
    return lines
  end)
end

-- Whether rows of these many lines are few enough to be kept on one page.
function tables.is_short(lines)
  local sum = 0
  for _, count in ipairs(lines) do
    sum = sum + count
  end
  return #lines <= SHORT_ROWS and sum <= SHORT_LINES
end

-- For each column, the width that it needs (`least`) and that at which nothing wraps (`most`).
local function measure(table)
  local columns = {}
  for index = 1, #table.colspecs do
    columns[index] = { index = index, least = 1, most = 1, align = table.colspecs[index][1] }
  end
  local headers = #table.head.rows
  for number, row in ipairs(tables.rows(table)) do
    if #row.cells ~= #columns then
      return nil
    end
    for index, cell in ipairs(row.cells) do
      local column, text = columns[index], tables.text(cell)
      local bold = number <= headers and 1.08 or 1
      local unbroken = number > headers and column.align == "AlignRight" and ems(text) < 13
      for word in text:gmatch(unbroken and ".+" or "[^ ]+") do
        column.least = math.max(column.least, math.min(ems(word) * bold, 0.57 * LONGEST_WORD))
      end
      column.most = math.max(column.most, ems(text) * bold)
    end
  end
  for _, column in ipairs(columns) do
    -- Prose one word to a line fits, but cannot be read.
    column.least = math.max(column.least, math.min(column.most / 3, 8))
  end
  return columns
end

-- In ems, with one for the padding of each column.
local function total(columns, which)
  local sum = 0
  for _, column in ipairs(columns) do
    sum = sum + column[which] + 1.1
  end
  return sum
end

-- Runs of columns that fit the room, each starting with the first column.
local function divide(columns, room)
  local parts = { { columns[1] } }
  for index = 2, #columns do
    local part = parts[#parts]
    if #part > 1 and total(part, "least") + total({ columns[index] }, "least") > room then
      part = { columns[1] }
      parts[#parts + 1] = part
    end
    part[#part + 1] = columns[index]
  end
  return parts
end

-- As few parts as will fit, and of much the same width.
local function divide_evenly(columns, room)
  local count = #divide(columns, room)
  while count > 1 and room > 1 and #divide(columns, room - 1) == count do
    room = room - 1
  end
  return divide(columns, room)
end

local function select_columns(whole, columns, room)
  local part = whole:clone()
  local least, most = total(columns, "least"), total(columns, "most")
  local specs = {}
  for index, column in ipairs(columns) do
    local width
    if most <= room then
      width = (column.most + 1.1) * math.min(room / most, 1.35)
    else
      -- A power below one favours short columns, which then need not wrap at all.
      local share = 0
      for _, other in ipairs(columns) do
        share = share + (other.most - other.least) ^ 0.75
      end
      local spare = math.max(room - least, 0) * (column.most - column.least) ^ 0.75
      width = (column.least + 1.1 + spare / math.max(share, 0.01)) * math.min(room / least, 1)
    end
    specs[index] = { column.align, width / room }
  end
  if #columns < #whole.colspecs then
    for _, row in ipairs(tables.rows(part)) do
      row.cells = pandoc.List(columns):map(function(column) return row.cells[column.index] end)
    end
  end
  part.colspecs = specs
  return part
end

-- The writer gives the page's width and its type sizes in points, and dresses each part.
function tables.fit(table, writer)
  local columns = writer.page and measure(table)
  if not columns then
    return writer.table(table)
  end
  local size
  for _, candidate in ipairs(writer.page.sizes) do
    size = candidate
    if total(columns, "least") * size <= writer.page.width then
      break
    end
  end
  local room = writer.page.width / size
  local blocks = pandoc.Blocks({})
  for index, part in ipairs(divide_evenly(columns, room)) do
    local selected = select_columns(table, part, room)
    if index > 1 then
      selected.identifier, selected.caption.long = "", {}
    end
    blocks:extend(writer.table(selected, size))
  end
  return blocks
end

return tables
