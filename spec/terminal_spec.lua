-- The progress bar and Ctrl-C, through a pseudo-terminal.
local dtt = require "dttplus"
local probe = require "probe"
local support = require "spec.support"

local CTRL_C, CTRL_D = "\3", "\4"
local PROMPT, BAR = "\n> $", [[\d+%  \d+:\d\d left]]

-- Defines long(), which would take many minutes.
local LONG_CALL = support.write(support.folder() .. "/long.lua", [[
  dtt = require "dttplus"
  local pictures, qps = {}, {}
  for i = 1, 200 do pictures[i] = dtt.scene { width = 256, height = 256, seed = i } end
  for i = 1, 64 do qps[i] = i - 1 end
  function long() return (dtt.extract(pictures, { qps = qps })) end
]])
local LUA = ('exec "$LUA" -e %s '):format(support.quote(("dofile %q"):format(LONG_CALL)))

local function on_terminal(columns, command, ...)
  local words = { "/usr/bin/python3 spec/support/terminal.py", columns }
  for _, word in ipairs { command, ... } do words[#words + 1] = support.quote(word) end
  local screen, succeeded = support.run(table.concat(words, " "))
  assert(succeeded, screen)
  return screen
end

describe("on a terminal", function()
  it("make repl shows a bar, and Ctrl-C ends the call but not the session, twice", function()
    -- Make sees each Ctrl-C too, and reports it in its status once the session is over.
    local screen = on_terminal(80, "trap : INT; make repl; true",
      "loaded as dtt.*" .. PROMPT, ("dofile %q\n"):format(LONG_CALL),
      PROMPT, "long()\n", BAR, CTRL_C,
      "interrupted.*" .. PROMPT, "long()\n", BAR, CTRL_C,
      "interrupted.*" .. PROMPT, "dtt.scene { width = 42, height = 8 }.width + 100\n",
      "142.*" .. PROMPT, CTRL_D)
    assert.matches("%[#*%.*%] +%d+%%  %d+:%d%d left", screen)
    assert.matches("\r +\r[^\r\n]*dtt%.extract: interrupted!", screen)
  end)

  it("Ctrl-C reaches a call in a coroutine, and the bar fits a narrow window", function()
    local screen = on_terminal(30, LUA .. "-e 'print(pcall(coroutine.wrap(long)))'", BAR, CTRL_C)
    assert.matches("false\t.*dtt%.extract: interrupted!", screen)
    for line in screen:gmatch("\r([^\r]*left *)") do assert.is_true(#line < 30, line) end
  end)
end)

describe("through a pipe", function()
  local function piped(code)
    return (support.run(LUA .. "-e " .. support.quote(code
      .. '; assert(not require("probe").interrupt(1500, long))')))
  end

  it("a long call is quiet", function()
    assert.equal("", piped("dtt.configure { threads = 1 }"))
  end)

  it("the same call shows the bar on request", function()
    assert.matches("left *\r +\r$", piped("dtt.configure { threads = 1, progress = true }"))
  end)
end)

describe("a hook", function()
  local picture = dtt.scene { width = 64, height = 64 }

  it("of a debugger is not taken for Ctrl-C", function()
    debug.sethook(function() end, "crl", 1)
    local ran, cause = pcall(dtt.extract, picture)
    debug.sethook()
    assert(ran, cause)
  end)

  it("of a Ctrl-C that came before a call in a coroutine ends that call", function()
    local main = coroutine.running()
    local ran, cause = probe.interrupt(1, coroutine.wrap(function()
      repeat until debug.gethook(main)
      dtt.extract(picture)
    end))
    assert.is_false(ran)
    assert.matches("dtt.extract: interrupted!", cause, 1, true)
  end)
end)
