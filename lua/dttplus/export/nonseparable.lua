-- The non-separable tables of an exported header, and the functions that apply them.
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local source = require "dttplus.export.source"

local nonseparable = {}

nonseparable.FUNCTIONS = [==[
// ---- The non-separable transition ----

// Fills in the places of the top-left 16x16 in the order of VVC's scan, and returns their number.
static inline int dttplus_scan(int width, int height, uint8_t places[DTTPLUS_MAX_INPUTS]) {
    static const uint8_t diagonals[16] = {0x00, 0x10, 0x01, 0x20, 0x11, 0x02, 0x30, 0x21,
                                          0x12, 0x03, 0x31, 0x22, 0x13, 0x32, 0x23, 0x33};
    int count = 0;
    for (int subblock = 0; subblock < 16; subblock++) {
        const int first = 4 * diagonals[subblock];
        for (int i = 0; i < 16 && first % 16 < width && first / 16 < height; i++)
            places[count++] = (uint8_t)(first + diagonals[i]);
    }
    return count;
}

// Where each input comes from, and where each output goes, as y * width + x. A codec would keep
// these, not find them for every block.
static inline void dttplus_offsets(dttplus_transform transform, int inputs[DTTPLUS_MAX_INPUTS],
                                   int outputs[DTTPLUS_MAX_INPUTS]) {
    const int width = transform.row->size, height = transform.column->size;
    const int zeroes = transform.table->outputs < transform.table->inputs;
    uint8_t scan[DTTPLUS_MAX_INPUTS] = {0}, taken[DTTPLUS_MAX_INPUTS] = {0};
    dttplus_scan(transform.flipped ? height : width, transform.flipped ? width : height, scan);
    for (int i = 0; i < transform.table->inputs; i++) {
        const int stored = transform.places ? transform.places[i] : scan[i];
        const int place = transform.flipped ? stored % 16 * 16 + stored / 16 : stored;
        inputs[i] = place / 16 * width + place % 16;
        taken[place] = 1;
    }
    const int count = dttplus_scan(width, height, scan);
    for (int rank = 0, k = 0; rank < count && k < transform.table->outputs; rank++)
        if (zeroes || taken[scan[rank]])
            outputs[k++] = scan[rank] / 16 * width + scan[rank] % 16;
}

// From the table's inputs to its outputs, or back, before the clip. `out` starts as zeros.
static inline void dttplus_apply_table(const dttplus_table *table, int inverse, const int32_t *in,
                                       int32_t *out) {
    if (!table->order) {
        for (int k = 0; k < table->outputs; k++)
            for (int i = 0, at = k * table->inputs; i < table->inputs; i++, at++)
                out[inverse ? i : k] +=
                    (table->bytes ? table->bytes[at] : table->words[at]) * in[inverse ? k : i];
        for (int i = 0; i < table->inputs; i++)
            out[i] = dttplus_round(out[i], table->shift);
        return;
    }
    const int32_t sign = inverse ? -1 : 1;
    int32_t values[DTTPLUS_MAX_INPUTS] = {0};
    for (int i = 0; i < (inverse ? table->outputs : table->inputs); i++)
        values[inverse ? table->order[i] : i] = in[i];
    for (int i = 0; i < table->count; i++) {
        const dttplus_rotation each = table->rotations[inverse ? table->count - 1 - i : i];
        values[each.a] += sign * dttplus_round(each.tangent * values[each.b], 8);
        values[each.b] -= sign * dttplus_round(each.sine * values[each.a], 8);
        values[each.a] += sign * dttplus_round(each.tangent * values[each.b], 8);
    }
    for (int i = 0; i < (inverse ? table->inputs : table->outputs); i++)
        out[i] = values[inverse ? i : table->order[i]];
}

// In place, on a whole block.
static inline void dttplus_nonseparable(dttplus_transform transform, int inverse, int16_t *block) {
    const dttplus_table *table = transform.table;
    const int counts[2] = {table->inputs, table->outputs};
    int offsets[2][DTTPLUS_MAX_INPUTS] = {{0}};
    int32_t in[DTTPLUS_MAX_INPUTS] = {0}, out[DTTPLUS_MAX_INPUTS] = {0};
    dttplus_offsets(transform, offsets[0], offsets[1]);
    for (int i = 0; i < counts[inverse]; i++)
        in[i] = block[offsets[inverse][i]];
    dttplus_apply_table(table, inverse, in, out);
    if (table->outputs < table->inputs)
        for (int i = 0; i < transform.row->size * transform.column->size; i++)
            block[i] = 0;
    for (int i = 0; i < counts[!inverse]; i++)
        block[offsets[!inverse][i]] = dttplus_clip(out[i]);
}]==]

---@param bytes string
---@param format string of one value, for string.unpack
---@return integer[]
local function values_of(bytes, format)
  local values = {}
  for at = 1, #bytes, format:packsize() do values[#values + 1] = format:unpack(bytes, at) end
  return values
end

---@param out string[]
---@param own dttplus.NonseparableTable
---@param number integer
---@return string initialiser
local function add_table(out, own, number)
  local bytes, name = core.table_bytes(own.handle), "dttplus_table_" .. number
  if own.form == "dense" then
    local is_wide = own.bits > 8
    out[#out + 1] = source.array(is_wide and "int16_t" or "int8_t", name,
      values_of(bytes, is_wide and ">h" or "b"), own.inputs)
    return source.braces { own.inputs, own.outputs, own.shift, 0, is_wide and "NULL" or name,
      is_wide and name or "NULL", "NULL", "NULL" }
  end
  local rotations, order = core.table_rotations(own.handle), "dttplus_table_order_" .. number
  if rotations[1] then
    out[#out + 1] = source.array("dttplus_rotation", name, plain.map(rotations, source.braces))
  end
  out[#out + 1] = source.array("uint8_t", order, values_of(bytes:sub(-own.outputs), "B"))
  return source.braces { own.inputs, own.outputs, 0, #rotations, "NULL", "NULL",
    rotations[1] and name or "NULL", order }
end

---@param layout dttplus.Layout
---@return string definitions of `dttplus_tables` and `dttplus_places`, whose first items are empty
function nonseparable.tables(layout)
  local out, tables, places = {}, { "{0, 0, 0, 0, NULL, NULL, NULL, NULL}" }, { "NULL" }
  for number, own in ipairs(layout.tables) do tables[number + 1] = add_table(out, own, number) end
  for number, own in ipairs(layout.places) do
    places[number + 1] = "dttplus_places_" .. number
    out[#out + 1] = source.array("uint8_t", places[number + 1], values_of(own, "B"))
  end
  out[#out + 1] = source.array("dttplus_table", "dttplus_tables", tables, 1)
  out[#out + 1] = source.array("uint8_t *const", "dttplus_places", places)
  return table.concat(out, "\n\n")
end

return nonseparable
