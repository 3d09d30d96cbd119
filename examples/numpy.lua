-- NumPy both ways: a matrix over the samples from numpy.save, and a model for numpy.load.
--   lua5.4 numpy.lua [MATRIX.npy [MODEL.npz]]
local dtt = require "dttplus"

if not arg[1] then print("No matrix was given, so this uses a 16-point DTT+ on 4x4 blocks.") end
local transform = dtt.transform { matrix = arg[1] or dtt.graph { size = 16, alpha = 2 }:basis() }
print(transform)
local model, path = dtt.model { { transforms = transform } }, arg[2] or "model.npz"
model:export(path)
print(("In Python, numpy.load(%q)[%q][0] is its basis."):format(path, "basis_" .. model.sizes[1]))
