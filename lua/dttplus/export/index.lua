-- The index's syntax in an exported header, and its test vectors, which the core writes.
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local source = require "dttplus.export.source"
local types = require "dttplus.interface.types"

local TEMPLATE = [==[
// ---- The indices that end a coding unit: lfnst_idx, mts_idx and the candidate ----

// The contexts. Those of lfnst_idx and mts_idx are VVC's own, by ctxInc. The others are new: they
// start from DTTPLUS_INIT_VALUE, with the shiftIdx that dttplus_shift_idx gives.
enum {
    DTTPLUS_FLAG_CONTEXTS = 0,
    DTTPLUS_TREE_CONTEXTS = DTTPLUS_FLAG_CONTEXTS + 4,
    DTTPLUS_LFNST_CONTEXTS = DTTPLUS_TREE_CONTEXTS + 4 * 64,
    DTTPLUS_MTS_CONTEXTS = DTTPLUS_LFNST_CONTEXTS + 3,
    DTTPLUS_UNARY_CONTEXTS = DTTPLUS_MTS_CONTEXTS + 4,
    DTTPLUS_CONTEXTS = DTTPLUS_UNARY_CONTEXTS + DTTPLUS_MAX_CANDIDATES,
    DTTPLUS_INIT_VALUE = 35
};

static inline int dttplus_shift_idx(int context) {
    return context < DTTPLUS_TREE_CONTEXTS ? 5 : context < DTTPLUS_LFNST_CONTEXTS ? 13 : 9;
}

// What a coding unit is, once its levels are known.
typedef struct dttplus_unit {
    int width, height;
    int candidates;       // dttplus_candidates, or 0 under ISP and in a chroma tree
    int allows_candidate; // no transform skip, a level past DC, and none outside the top-left 16x16
    int sends_lfnst;      // whether plain VVC would send lfnst_idx,
    int sends_mts;        // and mts_idx, if lfnst_idx were 0
    int dual_tree;        // ctxInc of lfnst_idx's first bin
} dttplus_unit;

// One at most is above 0. `candidate` is 1 + the number that dttplus_candidate takes.
typedef struct dttplus_indices {
    int lfnst_idx, mts_idx, candidate;
} dttplus_indices;

// Writes or prices `bin` and returns it, or else reads a bin and returns that.
typedef int (*dttplus_bin_coder)(void *state, int context, int bin);

// Writes or prices `given`, or reads the indices, as `code` does. It returns them.
static inline dttplus_indices dttplus_code_indices(dttplus_bin_coder code, void *state,
                                                   dttplus_unit unit, dttplus_indices given) {
    const int replaced = DTTPLUS_REPLACES && unit.candidates > 0;
    const int count = unit.allows_candidate ? unit.candidates : 0;
    const int has_flag = DTTPLUS_TREE_CODE && count > 0;
    const int size_class = (dttplus_log2(unit.width) + dttplus_log2(unit.height)) / 2 - 2;
    dttplus_indices result = {0, 0, 0};
    if (has_flag && code(state, DTTPLUS_FLAG_CONTEXTS + size_class, given.candidate > 0)) {
        result.candidate = 1;
        for (int end = count + 1, node = 1; end - result.candidate > 1;) {
            const int middle = (result.candidate + end) / 2;
            const int context = DTTPLUS_TREE_CONTEXTS + 64 * size_class + node;
            const int upper = code(state, context, given.candidate >= middle) != 0;
            *(upper ? &result.candidate : &end) = middle;
            node = 2 * node + upper;
        }
    } else if (unit.sends_lfnst && !replaced &&
               code(state, DTTPLUS_LFNST_CONTEXTS + (unit.dual_tree != 0), given.lfnst_idx > 0)) {
        result.lfnst_idx = code(state, DTTPLUS_LFNST_CONTEXTS + 2, given.lfnst_idx > 1) ? 2 : 1;
    } else {
        // One truncated unary code runs through mts_idx, and then any candidates.
        const int start = unit.sends_mts && !replaced ? 0 : 4, end = has_flag ? 4 : 4 + count;
        const int wanted = given.candidate ? 4 + given.candidate : given.mts_idx;
        int index = start;
        while (index < end && code(state, DTTPLUS_MTS_CONTEXTS + index, index < wanted))
            index++;
        result.candidate = index > 4 ? index - 4 : 0;
        result.mts_idx = index > 4 ? 0 : index - start;
    }
    return result;
}

// Its bins are `count` of dttplus_bins from `first` on, each as 2 context + bin.
typedef struct dttplus_index_vector {
    dttplus_unit unit;
    dttplus_indices indices;
    int first, count;
} dttplus_index_vector;

%s

%s

typedef struct dttplus_replay {
    int at, end, reads, wrong;
} dttplus_replay;

static inline int dttplus_replay_bin(void *state, int context, int bin) {
    dttplus_replay *replay = (dttplus_replay *)state;
    const int stored = replay->at < replay->end ? dttplus_bins[replay->at++] : -2;
    replay->wrong |= stored != 2 * context + (replay->reads ? stored %% 2 : bin);
    return stored %% 2;
}

// Whether the vector is written, and read, as the library does.
static inline int dttplus_index_passes(const dttplus_index_vector *vector, int reads) {
    const dttplus_indices none = {0, 0, 0}, wanted = vector->indices;
    dttplus_replay replay = {vector->first, vector->first + vector->count, reads, 0};
    const dttplus_indices found =
        dttplus_code_indices(dttplus_replay_bin, &replay, vector->unit, reads ? none : wanted);
    return !replay.wrong && replay.at == replay.end && found.lfnst_idx == wanted.lfnst_idx &&
           found.mts_idx == wanted.mts_idx && found.candidate == wanted.candidate;
}]==]

local FLAGS = { "allows_candidate", "sends_lfnst", "sends_mts", "dual_tree" }
local SITUATIONS = { { 1, 1, 1, 1 }, { 1, 0, 1, 0 }, { 1, 1, 0, 0 }, { 0, 1, 0, 1 } }

---@param self dttplus.Model
---@return { size: dttplus.Size, candidates: integer }[] one for each size class and count
local function kinds_of_unit(self)
  local sizes, seen = types.sorted_sizes(self.sizes), {}
  local kinds = { { size = sizes[1], candidates = 0 } }
  for _, size in ipairs(sizes) do
    for _, mode in ipairs(plain.sorted_keys(self.sizes[size])) do
      local count = #self.sizes[size][mode].candidates
      local key = plain.bits_for(size.width * size.height) // 2 .. " " .. count
      if not seen[key] then kinds[#kinds + 1] = { size = size, candidates = count } end
      seen[key] = true
    end
  end
  return kinds
end

---@param count integer
---@param all boolean or else only the first and the last candidate
---@return integer[][] choices each lfnst_idx, mts_idx and candidate
local function choices_of(count, all)
  local choices = { { 0, 0, 0 }, { 1, 0, 0 }, { 2, 0, 0 }, { 0, 1, 0 }, { 0, 4, 0 } }
  for i = 1, count do
    if all or i == 1 or i == count then choices[#choices + 1] = { 0, 0, i } end
  end
  return choices
end

---@param self dttplus.Model
---@return string definitions
return function(self)
  local vectors, bins = {}, {}
  for _, kind in ipairs(kinds_of_unit(self)) do
    for number, flags in ipairs(SITUATIONS) do
      local unit = { width = kind.size.width, height = kind.size.height,
        candidates = kind.candidates, index = self.index, replaces = self.fields.replaces }
      for i, name in ipairs(FLAGS) do unit[name] = flags[i] == 1 end
      for _, choice in ipairs(choices_of(kind.candidates, number == 1)) do
        local own = core.index_bins(unit, table.unpack(choice))
        if own then
          vectors[#vectors + 1] = source.braces {
            source.braces { unit.width, unit.height, unit.candidates, table.unpack(flags) },
            source.braces(choice), #bins, #own }
          table.move(own, 1, #own, #bins + 1, bins)
        end
      end
    end
  end
  return TEMPLATE:format(source.array("uint16_t", "dttplus_bins", bins),
    source.array("dttplus_index_vector", "dttplus_index_vectors", vectors))
end
