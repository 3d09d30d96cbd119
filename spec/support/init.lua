-- What the specs share.
local dtt = require "dttplus"

local support = {}

-- Quotes a word for the shell.
function support.quote(word)
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

-- Runs a shell command, and returns its output (stderr too) and whether it succeeded.
function support.run(command)
  local pipe = assert(io.popen("(" .. command .. ") 2>&1"))
  local output = pipe:read("a")
  return output, pipe:close() == true
end

-- Runs a shell command in a folder, and returns its output. It must succeed.
function support.run_in(folder, command)
  local output, succeeded = support.run(("cd %s && %s"):format(support.quote(folder), command))
  assert(succeeded, command .. "\n" .. output)
  return output
end

function support.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

function support.write(path, bytes)
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(bytes))
  return path
end

local scratch

-- A new, empty folder. They all go when the interpreter closes.
function support.folder()
  scratch = scratch or setmetatable({ path = support.run("mktemp -d"):gsub("\n", "") }, {
    __gc = function(self) os.execute("rm -rf " .. support.quote(self.path)) end,
  })
  return (support.run("mktemp -d " .. support.quote(scratch.path .. "/XXXXXX")):gsub("\n", ""))
end

-- The path of a file of reference data, or nil where that optional folder is absent.
function support.shared(name)
  local path = (os.getenv("DTTPLUS_SHARED") or "../shared") .. "/" .. name
  local file <close> = io.open(path)
  return file and path
end

-- Runs a function, and returns the warnings that it gave, one a line, and then its results.
function support.warnings(run)
  local before, messages = dtt.configure().warnings, {}
  dtt.configure { warnings = function(message) messages[#messages + 1] = message end }
  local results = table.pack(pcall(run))
  dtt.configure { warnings = before }
  assert(results[1], results[2])
  return table.concat(messages, "\n"), table.unpack(results, 2, results.n)
end

-- Calls run(label) at every SIMD level, on one thread and on three.
function support.each_setting(run)
  local before = dtt.configure()
  local ok, cause = pcall(function()
    for i, simd in ipairs(before.simd_levels) do
      for threads = i == #before.simd_levels and 1 or 3, 3, 2 do
        dtt.configure { simd = simd, threads = threads }
        run(simd .. " on " .. threads)
      end
    end
  end)
  dtt.configure { simd = before.simd, threads = before.threads }
  if not ok then error(cause, 0) end
end

-- Calls run(level) at every SIMD level, for work that one thread does.
function support.each_level(run)
  local before = dtt.configure()
  local _ <close> = setmetatable({}, {
    __close = function() dtt.configure { simd = before.simd } end,
  })
  for _, simd in ipairs(before.simd_levels) do
    dtt.configure { simd = simd }
    run(simd)
  end
end

return support
