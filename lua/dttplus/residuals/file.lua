-- The files of blocks and residual sets. docs/residuals.md describes them.
local api = require "dttplus.interface.api"
local arrays = require "dttplus.residuals.arrays"
local core = require "dttplus.core"
local doubt_signs = require "dttplus.residuals.signs"
local dump = require "dttplus.residuals.dump"
local origin = require "dttplus.residuals.origin"
local plain = require "dttplus.base.plain"
local shapes = require "dttplus.residuals.shapes"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local file = {}

local VERSION, INTRA_MODES, MAX_SAMPLES = 2, 67, 1 << 32

---@class dttplus.Member an array of blocks in a file, as its header describes it
---@field name string
---@field size dttplus.Size
---@field count integer
---@field unsigned boolean
---@field may_count_last? boolean
---@field suffix string what follows "modes" in the name of its modes

---@param samples integer in all the sizes of a set
local function check_total(samples)
  if samples > MAX_SAMPLES then
    api.fail("the set has %d samples, past the limit of 2^32 in one file", samples)
  end
end

---@param source dttplus.Arrays
---@param member dttplus.Member
---@param depth integer
---@return userdata blocks
local function read_member(source, member, depth)
  local blocks = source:blocks(member.name, member.size, depth)
  if member.may_count_last then
    shapes.doubt_samples(blocks, member.size, source:subject(member.name))
  end
  -- A set that we saved holds what it was given.
  if member.unsigned or not source.index.format_version then
    doubt_signs(blocks, member.unsigned, source:subject(member.name))
  end
  return blocks
end

---@param path string
---@param options dttplus.ReadOptions
---@return { blocks: userdata, modes: string?, pictures: string? }
local function read_text(path, options)
  local group = dump.read(path, options)
  doubt_signs(group.blocks, false, path)
  return group
end

---@param source dttplus.Arrays
local function check_version(source)
  local version = source.index.format_version and source:scalar("format_version", arrays.IDS)
  if version and version > VERSION then
    api.fail("%s: the set has format version %d, newer than the version %d that this dttplus "
      .. "reads; update dttplus", source.path, version, VERSION)
  end
end

---@param source dttplus.Arrays
---@param wanted? integer
---@return integer
local function depth_of(source, wanted)
  if not source.index.depth then return wanted or 8 end
  local depth = source:scalar("depth", arrays.IDS)
  api.blame(source.path, api.check, types.depth, depth, "the depth")
  if wanted and wanted ~= depth then
    api.fail('%s: the depth is %d, but the option "depth" is %d', source.path, depth, wanted)
  end
  return depth
end

---Finds the arrays named as "blocks_8x8" is.
---@param source dttplus.Arrays
---@return table<dttplus.Size, string>
local function sized_names(source)
  local names = {}
  for _, name in ipairs(source.names) do
    local size = name:match("^blocks_(%d+x%d+)$")
    if size then
      names[api.blame(source:subject(name), api.check, types.block_size, size, "the size")] = name
    end
  end
  return names
end

---Finds the blocks of a file whose names tell no size.
---@param source dttplus.Arrays
---@return string
local function unsized_name(source)
  if source.index.blocks then return "blocks" end
  if #source.names == 1 then return source.names[1] end
  local shown = plain.map(table.move(source.names, 1, 8, 1, {}), text.show)
  return api.fail('%s: no array is named "blocks" or as "blocks_8x8" is; the archive has %s',
    source.path, #shown == 0 and "no arrays" or text.series(shown, "and"))
end

---@param source dttplus.Arrays
---@param wanted? dttplus.Size
---@return dttplus.Member[]
local function members_of(source, wanted)
  local names = sized_names(source)
  if not next(names) then
    if source.index.format_version then return {} end
    local name = unsized_name(source)
    local size, count, unsigned, may_count_last = source:measure(name, wanted)
    return { { name = name, size = size, count = count, unsigned = unsigned,
      may_count_last = may_count_last, suffix = "" } }
  end
  local sizes = types.sorted_sizes(names)
  if wanted and not names[wanted] then
    api.fail("%s: there are no blocks of %s, only of %s", source.path, wanted,
      text.series(plain.map(sizes, tostring), "and"))
  end
  return plain.map(wanted and { wanted } or sizes, function(size)
    local _, count, unsigned = source:measure(names[size], size)
    return { name = names[size], size = size, count = count, unsigned = unsigned,
      suffix = "_" .. size.name }
  end)
end

---@param source dttplus.Arrays
---@param name string
---@param group dttplus.Group
---@return table<integer, integer>
local function read_counts(source, name, group)
  local counts = {}
  for i, count in ipairs(source:list(name, arrays.COUNTS, 0, 256)) do
    counts[i - 1] = count > 0 and count or nil
  end
  local _, held = core.index_modes(group)
  for _, mode in ipairs(plain.sorted_keys(held)) do
    if (counts[mode] or 0) < held[mode] then
      source:fail(name, "mode %d was chosen %s, yet the set holds %d of its blocks", mode,
        text.count(counts[mode] or 0, "time"), held[mode])
    end
  end
  return counts
end

---@param source dttplus.Arrays
---@param member dttplus.Member
---@param depth integer
---@return dttplus.Group
local function read_group(source, member, depth)
  local group, suffix, count = {}, member.suffix, member.count
  local lists = { { "modes", arrays.BYTES }, { "pictures", arrays.IDS } }
  if source.index.extract_inputs then
    lists[3], lists[4] = { "keys", arrays.BITS }, { "qps", arrays.QPS }
    lists[5] = { "flags", arrays.BYTES }
  end
  for _, list in ipairs(lists) do
    local name = list[1] .. suffix
    if source.index[name] or (list[1] == "modes" and suffix ~= "") then
      group[list[1]] = source:packed(name, list[2], count, count)
    end
  end
  group.blocks = read_member(source, member, depth)
  api.blame(source:subject(member.name), core.check_residuals, group.blocks)
  group.modes = group.modes or ("\0"):rep(count)
  if source.index["counts" .. suffix] then
    group.counts = read_counts(source, "counts" .. suffix, group)
  end
  return group
end

---@class dttplus.ReadOptions
---@field size? dttplus.Size
---@field depth? integer
---@field header? boolean

---Reads the one list of blocks that a file has, with no check that they are residuals.
---@param path string
---@param options dttplus.ReadOptions
---@return { blocks: userdata, modes: string?, pictures: string? } with lists only from text
function file.read_blocks(path, options)
  local format = arrays.format_of(path)
  core.progress("reading", 0, 1)
  if format == "text" then return read_text(path, options) end
  local source <close> = arrays.open(path, format)
  check_version(source)
  local members = members_of(source, options.size)
  if #members == 0 then api.fail("%s: the set has no blocks", path) end
  if #members > 1 then
    api.fail('%s: there are blocks of %s; give the option "size"', path,
      text.series(plain.map(members, function(member) return member.size.name end), "and"))
  end
  local depth = depth_of(source, options.depth)
  return { blocks = read_member(source, members[1], depth) }
end

---@param path string
---@param options dttplus.ReadOptions
---@return dttplus.Set state with no object yet
local function read_dumped_set(path, options)
  local group = read_text(path, options)
  api.blame(path, core.check_residuals, group.blocks)
  local width, height, depth, count = core.blocks_shape(group.blocks)
  group.modes = group.modes or ("\0"):rep(count)
  return { depth = depth, groups = { [types.block_size_of(width, height)] = group } }
end

---@param path string
---@param options dttplus.ReadOptions
---@return dttplus.Set state with no object yet
function file.read_set(path, options)
  local format = arrays.format_of(path)
  if format == "text" then return read_dumped_set(path, options) end
  local source <close> = arrays.open(path, format)
  check_version(source)
  local members, total, done = members_of(source, options.size), 0, 0
  for _, member in ipairs(members) do total = total + member.count * shapes.area(member.size) end
  api.blame(path, check_total, total)

  local set = { depth = depth_of(source, options.depth), groups = {} }
  set.sources, set.origin = origin.read_sources(source), origin.read(source)
  if set.origin and options.size then set.origin.sizes = { options.size } end
  for _, member in ipairs(members) do
    local samples = member.count * shapes.area(member.size)
    core.progress("reading", done / (total + 1), (done + samples) / (total + 1))
    set.groups[member.size], done = read_group(source, member, set.depth), done + samples
  end
  return set
end

---@param counts table<integer, integer>
---@return integer[] counts from mode 0 on
local function listed(counts)
  local list, length = {}, INTRA_MODES
  for mode, count in pairs(counts) do
    if count > 0 then length = math.max(length, mode + 1) end
  end
  for mode = 0, length - 1 do list[mode + 1] = counts[mode] or 0 end
  return list
end

---@param list table[] arrays to save
---@param size dttplus.Size
---@param group dttplus.Group
local function add_group(list, size, group)
  local suffix = "_" .. size.name
  list[#list + 1] = { "blocks" .. suffix, group.blocks }
  list[#list + 1] = { "modes" .. suffix, group.modes, type = "uint8" }
  for _, each in ipairs { { "pictures", "int32" }, { "keys", "uint64" }, { "qps", "int8" },
    { "flags", "uint8" } } do
    local name = each[1]
    if group[name] then list[#list + 1] = { name .. suffix, group[name], type = each[2] } end
  end
  if group.counts then
    origin.add_numbers(list, "counts" .. suffix, arrays.COUNTS, listed(group.counts))
  end
end

---@param set dttplus.Set
---@param path string
function file.save_set(set, path)
  local list, total = {}, 0
  origin.add_numbers(list, "format_version", arrays.IDS, VERSION)
  origin.add_numbers(list, "depth", arrays.IDS, set.depth)
  for _, size in ipairs(types.sorted_sizes(set.groups)) do
    add_group(list, size, set.groups[size])
    total = total + #set.groups[size].modes * shapes.area(size)
  end
  check_total(total)
  if set.sources then origin.add_sources(list, set.sources) end
  if set.origin then origin.add(list, set.origin) end
  core.progress("saving", 0, 1)
  core.write_npz(path, list)
end

---@param blocks dttplus.Blocks
---@param path string
function file.save_blocks(blocks, path)
  local extension = (path:match("%.([^./]*)$") or ""):lower()
  core.progress("saving", 0, 1)
  if extension == "npy" then
    core.write_npy(path, blocks.handle)
  elseif extension == "npz" then
    local group = { blocks = blocks.handle, modes = ("\0"):rep(blocks.count) }
    file.save_set({ depth = blocks.depth, groups = { [blocks.size] = group } }, path)
  elseif extension == "csv" or extension == "txt" then
    if blocks.count == 0 then api.fail("%s: there are no blocks to write as text", path) end
    core.write_dump(path, blocks.handle, extension == "csv" and "," or " ")
  else
    api.fail("%s: the name must end in .npy, .npz, .csv or .txt", path)
  end
end

return file
