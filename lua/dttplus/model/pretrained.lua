-- The models that come with the library. A permanent name never changes its model.
local api = require "dttplus.interface.api"
local document = require "dttplus.storage.document"
local model = require "dttplus.model"
local types = require "dttplus.interface.types"
require "dttplus.model.file"

local PERMANENT = { "best-1", "compact-1", "paper-1", "vvc-1", "vvc-compact-1" }
local NEWEST = { best = "best-1", compact = "compact-1", paper = "paper-1", vvc = "vvc-1",
  ["vvc-compact"] = "vvc-compact-1" }

local FOLDER = (debug.getinfo(1, "S").source:match("^@(.*)model[/\\]pretrained%.lua$") or "")
  .. "models/"

local pretrained, loaded, handed_out = {}, {}, {}

---@param name string a permanent name
---@return dttplus.Model
local function load(name)
  if not loaded[name] then
    local state = document.load(FOLDER .. name .. ".json")
    state.name = name
    loaded[name] = model.wrap(state)
  end
  return loaded[name]
end

---@param fingerprint string
---@return string? name of the pretrained model that has it
function pretrained.name_of(fingerprint)
  for _, name in ipairs(PERMANENT) do
    if model.fingerprint(load(name)) == fingerprint then return name end
  end
end

api.define({
  name = "dtt.pretrained",
  topic = "Models",
  summary = "A model that comes with the library.",
  details = '"vvc" gains most against the full presets, and "vvc-compact" fits in 64 KiB and '
    .. 'LFNST\'s multiplies. For the preset "basic", "best" gains most, "compact" takes no more '
    .. 'memory than two sep-KLTs a size, and "paper" is the paper\'s recipe with six clusters. '
    .. 'Each stands for its newest version; a permanent name such as "vvc-1" gives the same model '
    .. "in every release.",
  arguments = { { "name",
    types.choice("vvc", "vvc-compact", "best", "compact", "paper", table.unpack(PERMANENT)),
    "Which one.", default = "best" } },
  returns = "A model.",
  example = 'print(dtt.pretrained("compact"))',
}, function(name)
  local state = load(NEWEST[name] or name)
  if not handed_out[state] then model.warn_of_skew(state.stored_kernels) end
  handed_out[state] = true
  return state.object
end)

return pretrained
