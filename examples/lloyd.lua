-- Your own Lloyd loop: one learned transform competes with VVC's five for the 8x8 blocks.
--   lua5.4 lloyd.lua [PICTURES [MODE]]
local dtt = require "dttplus"

if not arg[1] then print("No pictures were given, so this uses a generated one.") end
local set = dtt.extract(arg[1] or dtt.scene { width = 256, height = 192 }, { sizes = 8 })
local blocks = set:blocks { mode = arg[2] and (tonumber(arg[2]) or arg[2]) }

local transforms, LEARNED = dtt.mts(8), 6
local _, least = dtt.assign(blocks, transforms)
print(("VVC's five: cost %.0f for %d blocks"):format(least, #blocks))

local members, best = blocks, nil
for step = 1, 20 do
  local fit = dtt.fit(members)
  transforms[LEARNED] = dtt.transform { row = fit.row, column = fit.column }
  local choices, cost = dtt.assign(blocks, transforms)
  if cost >= least then break end
  best, least = transforms[LEARNED], cost

  local won = {}
  for block, choice in ipairs(choices) do
    if choice == LEARNED then won[#won + 1] = block end
  end
  print(("step %d: cost %.0f, with %d blocks for the learned one"):format(step, cost, #won))
  if #won < 2 then break end -- too few to fit
  members = blocks:select(won)
end
print(best or "No learned transform lowers the cost.")
