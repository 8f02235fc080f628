-- The first filter under either renderer. It sees the document as Pandoc read it.
local folder = PANDOC_SCRIPT_FILE:match("^(.*)[/\\]")
package.path = folder .. "/?.lua;" .. package.path

local common = require("common")
local content = require("content")
local numbering = require("numbering")
local tables = require("tables")
local writers = {
  html = require("write_html"),
  typst = require("write_typst"),
  docx = require("write_word"),
  pptx = require("write_slides"),
}

function Pandoc(doc)
  local writer = writers[common.format]
  if not writer then
    common.fail("The theme makes html, docx, typst and pptx, and not " .. FORMAT .. ".")
  end
  doc = content.prepare(doc)
  doc = doc:walk({ Table = function(table) return tables.fit(table, writer) end })
  if common.numbers_here then
    doc = numbering.apply(doc, writer)
  end
  return writer.finish(doc)
end
