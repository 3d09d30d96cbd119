-- NumPy, the independent reader and writer of our files.
local support = require "spec.support"

local numpy = {}

local python
for _, candidate in ipairs { "/usr/bin/python3", "python3" } do
  python = python or select(2, support.run(candidate .. " -c 'import numpy'")) and candidate
end

numpy.is_present = python and true

-- As busted's `describe`, but pending where NumPy is absent.
function numpy.describe(describe, pending)
  return function(name, body)
    if python then describe(name, body) else pending(name .. ": needs NumPy") end
  end
end

-- Runs a script in a folder, with NumPy as `np`, and returns what it printed.
function numpy.run(folder, script)
  local output, succeeded = support.run(("cd %s && %s -c %s"):format(support.quote(folder), python,
    support.quote("import numpy as np\n" .. script)))
  assert(succeeded, output)
  return output
end

return numpy
