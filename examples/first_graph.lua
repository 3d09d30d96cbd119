-- A first graph, its integer kernel, and the graphs that fit real residuals.
--   lua5.4 first_graph.lua [PICTURES]
local dtt = require "dttplus"

-- A path of eight nodes, with a self-loop at the first. Weight 0 would give DCT-2, and 1 DST-7.
local graph = dtt.graph { size = 8, alpha = 1.6 }
print(graph)
print("\nIts basis, a vector a row:")
print(graph:basis())
print("\nThe transition that takes DST-7 coefficients to that basis:")
print(graph:transition("dst7"))

local kernel = graph:integer { form = "lifting" }
print("\nThe same in integers:")
print(kernel)
print(("No entry is off by more than %.3f."):format(kernel:quality().closeness))

if not arg[1] then print("\nNo pictures were given, so this uses a generated one.") end
local blocks = dtt.extract(arg[1] or dtt.scene { width = 192, height = 128 }):blocks { size = 8 }
local fit = dtt.fit(blocks)
print(("\nThe best fit to %d residuals of 8x8:"):format(#blocks))
print("row:", fit.row)
print("column:", fit.column)
