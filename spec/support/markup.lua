-- SVG, HTML and CSV files as Python's parsers read them.
local support = require "spec.support"

local markup = {}

local PARSER = 'PATH="/usr/bin:$PATH" python3 -S spec/support/parse_markup.py '

-- Text that would do harm if it did not stay text.
markup.HOSTILE = [[=1+1,"<script>a()</script>&amp;']] .. "]]>"

-- Gives CSV as rows. Gives an element as its attributes, `tag`, `text` and a list of children.
function markup.parse(path)
  local output, parsed = support.run(PARSER .. support.quote(path))
  assert(parsed, output)
  return assert(load("return " .. output))()
end

-- The elements with a tag or a class, or with no name all of them, in document order.
function markup.all(node, name, found)
  found = found or {}
  if not name or node.tag == name or node.class == name then found[#found + 1] = node end
  for _, child in ipairs(node) do markup.all(child, name, found) end
  return found
end

function markup.texts(node, name)
  local texts = {}
  for i, each in ipairs(markup.all(node, name)) do texts[i] = each.text end
  return texts
end

-- Fails if anything could run, or could make a browser fetch another file.
function markup.check_self_contained(root)
  local known = " html head meta title style body h1 h2 main footer nav ol li a p b br small div "
    .. "figure figcaption table thead tbody tr th td svg desc g rect path circle text image "
    .. "details summary "
  for _, node in ipairs(markup.all(root)) do
    assert(known:find(" " .. node.tag .. " ", 1, true), node.tag)
    for name, value in pairs(node) do
      if type(name) == "string" and (name ~= "text" or node.tag == "style") then
        assert(not (name:find("^on") or name:find("src") or name == "http-equiv"), name)
        assert(not (value:find("url%(") or value:find("@import")), value)
        assert(not name:find("href") or value:find("^#") or value:find("^data:image/png;"), value)
      end
    end
  end
end

return markup
