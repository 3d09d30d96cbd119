-- Measurements that are kept for reuse: in this Lua state, and in a folder.
--
-- A measurement's name has two parts. Its `key` covers all that decides its bits and errors. Its
-- `timing` covers what is known to change its times.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local make_folders = require "dttplus.base.make_folders"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

---@class dttplus.Measurement
---@field bits integer with the SEI, and without a model's header
---@field sei_bits integer
---@field error integer squared, of luma
---@field error_u? integer
---@field error_v? integer
---@field encode_seconds number
---@field decode_seconds number
---@field content string the hash of its source
---@field saved string the bytes of its file

---@class dttplus.Cache a folder
---@field path string
---@field timings table<string, string[]> that it holds for each key
---@field damaged string[] paths

local cache = {}

local MOST_REMEMBERED, LARGEST_FILE = 1 << 15, 1 << 12

---@param coder dttplus.Coder
---@return fun(content: string, qp: integer): string key
function cache.keys_for(coder)
  local words = { core.build_id(), coder.codec.preset, coder.fingerprint or "no model" }
  for _, tool in ipairs(plain.sorted_keys(coder.codec.tools)) do
    words[#words + 1] = coder.codec.tools[tool] and tool or nil
  end
  local prefix = table.concat(words, " ")
  return function(content, qp) return core.md5(("%s %s %d"):format(prefix, content, qp)) end
end

---@return string name of the processor, where the system tells it
local function processor()
  local file <close> = io.open("/proc/cpuinfo")
  local start = file and file:read(4096) or ""
  return start:match("model name[^\n]*") or start:match("CPU part[^\n]*") or ""
end

---@return string timing of what is coded now
function cache.timing()
  local settings = core.configure()
  return core.md5(("%s %s %d"):format(processor(), settings.simd, settings.threads)):sub(1, 8)
end

-- When the newer table is full, the older one goes.
local newer, older, count = {}, {}, 0

---@param key string
---@param timing string
---@param measurement dttplus.Measurement
function cache.remember(key, timing, measurement)
  if count == MOST_REMEMBERED then newer, older, count = {}, newer, 0 end
  count = count + (newer[key .. timing] and 0 or 1)
  newer[key .. timing] = measurement.saved
end

---@param key string
---@param timing string
---@return dttplus.Measurement?
function cache.recall(key, timing)
  local saved = newer[key .. timing] or older[key .. timing]
  return saved and core.read_measurement(saved)
end

---@param path string
---@return dttplus.Cache
function cache.open(path)
  make_folders(path)
  if core.path_kind(path) ~= "folder" then
    api.fail('%s: option "cache" must name a folder, but this is not one', path)
  end
  -- Better to find out now than after the first long encode.
  core.write_file(path .. "/CACHEDIR.TAG", "Signature: 8a477f597d28d172789f06886806bc55\n"
    .. "# Points that dttplus has measured. Without them, it codes them again.\n")
  local self = { path = path, timings = {}, damaged = {} }
  for _, name in ipairs(core.list_folder(path)) do
    local key, timing = name:match("^(%x+)%-(%x+)%.point$")
    if key then
      self.timings[key] = self.timings[key] or {}
      table.insert(self.timings[key], timing)
    end
  end
  return self
end

---@param self dttplus.Cache
---@param key string
---@param timing string
---@return string
function cache.path_of(self, key, timing)
  return ("%s/%s-%s.point"):format(self.path, key, timing)
end

---@param self dttplus.Cache
---@param key string
---@param content string the hash of the source that the key is for
---@return table<string, dttplus.Measurement> by timing
function cache.read(self, key, content)
  local found = {}
  for _, timing in ipairs(self.timings[key] or {}) do
    local path = cache.path_of(self, key, timing)
    local bytes = core.path_kind(path) and core.read_file(path, math.maxinteger, LARGEST_FILE)
    local measurement = bytes and core.read_measurement(bytes)
    if measurement and measurement.content == content then
      found[timing] = measurement
    elseif bytes then
      self.damaged[#self.damaged + 1] = path
    end
  end
  return found
end

---@param self dttplus.Cache
function cache.warn_of_damage(self)
  if self.damaged[1] then
    api.warn("passed over %s in the cache, such as %s",
      text.count(#self.damaged, "damaged file"), self.damaged[1])
  end
end

return cache
