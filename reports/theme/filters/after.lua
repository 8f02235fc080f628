-- The last filter. Quarto expands shortcodes in code and in attributes, so a user's label
-- becomes either of those only here, once Quarto has finished with the text.
local folder = PANDOC_SCRIPT_FILE:match("^(.*)[/\\]")
package.path = folder .. "/?.lua;" .. package.path

local common = require("common")

function Span(span)
  if span.classes:includes("yc-code") then
    return pandoc.Code(common.text(span))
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
  else
    image.attributes.alt = alt
  end
  return image
end

function Meta(meta)
  if meta.title and common.format == "html" then
    meta.pagetitle = common.text(meta.title)
    return meta
  end
end
