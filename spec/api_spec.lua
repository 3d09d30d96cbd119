-- Every public function and method, under the conditions that all of them must bear. The calls come
-- from their examples. They share this file so that each example runs once. Its name puts it
-- first: it collects garbage thousands of times, and busted keeps all that earlier files loaded.
local api = require "dttplus.interface.api"
local calls = require "spec.support.calls"
local class = require "dttplus.interface.class"
local lfs = require "lfs"
local misuse = require "spec.support.misuse"
local plain = require "dttplus.base.plain"
local probe = require "probe"
local support = require "spec.support"

-- Declares a spec for each entry. It runs in the folder of the entry's example.
local function for_each_call(check)
  for _, entry in ipairs(api.entries) do
    it(entry.name, function()
      local call = calls.of(entry)
      assert(not call.fault, call.fault)
      calls.inside(call.folder, function() check(call) end)
    end)
  end
end

-- How often a call can be repeated in about a quarter of a second.
local function affordable(call, most)
  return math.max(1, math.floor(math.min(most, 0.25 / call.seconds)))
end

describe("the example runs, and its call can be repeated:", function()
  for_each_call(function(call)
    assert.is_nil(misuse.fault(call.entry, true, calls.replay(call)))
  end)
end)

describe("a wrong value in any place gives a result or a clear error:", function()
  local values
  setup(function() values = misuse.values() end)

  -- A value that happens to be valid can mean hours of work, which a Ctrl-C then has to end.
  local PATIENCE_MS = 20

  for_each_call(function(call)
    local faults = {}
    for _, path in ipairs(misuse.places(call)) do
      for _, name in ipairs(plain.sorted_keys(values)) do
        local fault = misuse.fault(call.entry,
          probe.interrupt(PATIENCE_MS, call.public, misuse.arguments(call, path, values[name])))
        if fault then
          faults[#faults + 1] = ("%s at %s: %.200s"):format(name, table.concat(path, "."), fault)
        end
      end
    end
    assert(#faults == 0, #faults .. " faults:\n" .. table.concat(faults, "\n", 1,
      math.min(#faults, 12)))
  end)

  it("indexing or changing an object", function()
    for noun in pairs(calls.makers()) do
      for _, object in ipairs { values["a " .. noun], values["a resurrected " .. noun] } do
        assert.is_string(tostring(object))
        for _, key in pairs(values) do
          local read, cause = pcall(function() return object[key] end)
          assert(read or not (cause:find("attempt to") or cause:find("lua/dttplus/")), cause)
        end
        assert.error_matches(function() object.anything = 1 end, "immutable")
      end
    end
  end)
end)

describe("the check of an outcome", function()
  it("refuses a NaN, an internal error and an error without the call's name", function()
    local entry = { name = "dtt.f" }
    assert.is_nil(misuse.fault(entry, false, "user.lua:3: dtt.f: the size must be 8"))
    assert.matches("NaN", misuse.fault(entry, true, { { 1, 0 / 0 } }))
    assert.matches("internal", misuse.fault(entry, false, "dtt.f: f.lua:9: attempt to index"))
    assert.matches("does not name", misuse.fault(entry, false, "the size must be 8"))
  end)
end)

describe("a failed allocation raises an error:", function()
  for_each_call(function(call)
    -- Bindings make userdata while they hold memory or files, so those get a round of their own.
    for _, userdata_only in ipairs { false, true } do
      local needed, succeeded = probe.starve(math.maxinteger, userdata_only, calls.replay, call)
      assert.is_true(succeeded)
      local trials = math.min(needed, affordable(call, 6))
      for trial = 1, trials do
        local allowed = (needed - 1) * trial // trials
        local asked, ran, cause = probe.starve(allowed, userdata_only, calls.replay, call)
        -- Lua shrugs off some failures, such as that of a larger table of strings.
        assert(ran or asked > allowed and cause:find("not enough memory"), cause)
      end
    end
    assert.is_false((select(2, probe.starve(0, false, calls.replay, call))))
  end)
end)

describe("nothing is kept once the results are dropped:", function()
  local function bytes_after(call, repeats)
    for _ = 1, repeats do calls.replay(call) end
    collectgarbage()
    collectgarbage()
    return collectgarbage("count") * 1024
  end

  -- Lua's own tables grow now and then. A leak grows in every round.
  for_each_call(function(call)
    local repeats = affordable(call, 20)
    local before = bytes_after(call, 0)
    for _ = 1, 4 do
      local after = bytes_after(call, repeats)
      if after - before < 16 * repeats then return end
      before = after
    end
    error("memory grows with every call")
  end)
end)

describe("a locale with a decimal comma changes nothing:", function()
  local COMMA = "de_DE.ISO-8859-1"

  setup(function()
    local folder = support.folder()
    local output, made = support.run("localedef -i de_DE -f ISO-8859-1 "
      .. support.quote(folder .. "/" .. COMMA))
    probe.setenv("LOCPATH", made and folder or nil)
    assert(os.setlocale(COMMA, "numeric"), output)
    assert.equal("0,5", ("%.1f"):format(0.5))
    os.setlocale("C", "numeric")
  end)

  teardown(function() probe.setenv("LOCPATH", nil) end)

  -- Text can hold timings, so only its form is compared: "0.25" and "1.5" agree, but not "1,5".
  local function form(content)
    return content:find("\0") and "binary" or (content:gsub("%-?%d+", "0"):gsub(" +", " "))
  end

  local function digest(value, key)
    if type(value) == "string" then return form(value) end
    if tostring(key):find("time") or tostring(key):find("seconds") then return type(value) end
    if type(value) == "function" then return digest(value()) end -- an iterator's first item
    if type(value) ~= "table" then return value end
    local printed = (class.of(value) or getmetatable(value)) and form(tostring(value))
    local items = { printed = printed and printed:gsub("0x[%x]+", "") }
    for name, item in pairs(value) do items[name] = digest(item, name) end
    return items
  end

  local function outcome(call, locale)
    local _ <close> = setmetatable({}, { __close = function() os.setlocale("C", "numeric") end })
    assert(os.setlocale(locale, "numeric"))
    local results, files = digest { calls.replay(call) }, {}
    for name in lfs.dir(".") do
      if lfs.attributes(name, "mode") == "file" then files[name] = form(support.read(name)) end
    end
    return { results = results, files = files }
  end

  for_each_call(function(call)
    assert.same(outcome(call, "C"), outcome(call, COMMA))
  end)
end)
