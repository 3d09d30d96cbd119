-- The fuzzers' seeds, and the cases that they found, go through the same harnesses in every run.
local support = require "spec.support"

describe("the fuzzers' cases", function()
  for name in support.run("ls spec/fuzz"):gmatch("([^\n]+)%.c\n") do
    it("are replayed for " .. name, function()
      local output, succeeded = support.run(('"$BUILD"/spec/replay-%s spec/fuzz/seeds/%s/*')
        :format(name, name))
      assert(succeeded, output:sub(-4000))
      assert.matches("replayed [1-9]", output)
    end)
  end

  it("each have a harness", function()
    for name in support.run("ls spec/fuzz/seeds 2>/dev/null"):gmatch("[^\n]+") do
      assert.matches("LLVMFuzzerTestOneInput", support.read("spec/fuzz/" .. name .. ".c"))
    end
  end)
end)
