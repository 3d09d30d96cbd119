#include <string.h>

#include "vvc/bases.h"
#include "vvc/residual_rules.h"

// A margin of two above and to the left takes the updates that fall outside the block.
enum { MARGIN = 2, STRIDE = DTT_MAX_SIDE + MARGIN };

// The sums over a position's neighbours are packed into one word, and each level adds itself to
// the five positions that see it.
enum { ONE_NONZERO = 1, ONE_FIRST_PASS = 1 << 3, ONE_SIZE = 1 << 8 };

typedef struct parse {
    dtt_cabac_reader *reader;
    dtt_contexts *contexts;
    dtt_levels *levels;
    int budget;
    bool in_range;
    uint32_t sums[STRIDE * STRIDE];
} parse;

static uint32_t *sums_at(parse *self, int x, int y) {
    return &self->sums[(y + MARGIN) * STRIDE + x + MARGIN];
}

static dtt_neighbourhood neighbourhood(const uint32_t *sums) {
    return dtt_pack_neighbourhood((int)(*sums % ONE_FIRST_PASS),
                                  (int)(*sums % ONE_SIZE / ONE_FIRST_PASS),
                                  (int)(*sums / ONE_SIZE));
}

static void tell_neighbours(uint32_t *sums, int amount) {
    static const int back[5] = {1, 2, STRIDE, STRIDE + 1, 2 * STRIDE};
    for (int i = 0; i < 5; i++)
        sums[-back[i]] += (uint32_t)amount;
}

static int read_last_prefix(parse *self, dtt_context *contexts, int side) {
    int prefix = 0;
    while (prefix < 2 * dtt_log2(side) - 1 &&
           dtt_cabac_read(self->reader, &contexts[dtt_last_context(side, prefix)]))
        prefix++;
    return prefix;
}

static int read_last_suffix(parse *self, int prefix) {
    const int bits = prefix / 2 - 1;
    return prefix < 4 ? prefix
                      : ((2 + prefix % 2) << bits) + dtt_cabac_read_bypass(self->reader, bits);
}

static int read_remainder(parse *self, int rice) {
    int ones = 0;
    while (ones < DTT_RICE_PREFIX + DTT_ESCAPE_PREFIX && dtt_cabac_read_bypass(self->reader, 1))
        ones++;
    if (ones < DTT_RICE_PREFIX)
        return (ones << rice) + dtt_cabac_read_bypass(self->reader, rice);
    const int extension = ones - DTT_RICE_PREFIX, order = rice + 1;
    const int bits = extension < DTT_ESCAPE_PREFIX ? extension + order : DTT_ESCAPE_BITS;
    return (DTT_RICE_PREFIX << rice) + (((1 << extension) - 1) << order) +
           dtt_cabac_read_bypass(self->reader, bits);
}

// Returns the first-pass size of a level known to be nonzero.
static int read_flags(parse *self, int context) {
    self->budget--;
    if (!dtt_cabac_read(self->reader, &self->contexts->abs_level_gtx_flag[context]))
        return 1;
    self->budget -= 2;
    const int parity = dtt_cabac_read(self->reader, &self->contexts->par_level_flag[context]);
    return 2 + parity +
           2 * dtt_cabac_read(self->reader, &self->contexts->abs_level_gtx_flag[32 + context]);
}

// The nonzero levels of a group, in coding order.
typedef struct found {
    int count, sizes[DTT_SUBBLOCK_AREA];
    dtt_place places[DTT_SUBBLOCK_AREA];
} found;

static void note_level(parse *self, found *levels, int x, int y, int size) {
    levels->places[levels->count] = (dtt_place){(uint8_t)x, (uint8_t)y};
    levels->sizes[levels->count++] = size;
    tell_neighbours(sums_at(self, x, y),
                    ONE_NONZERO + dtt_first_pass_size(size) * ONE_FIRST_PASS + size * ONE_SIZE);
}

static void read_signs(parse *self, const found *levels) {
    const int signs = dtt_cabac_read_bypass(self->reader, levels->count);
    for (int i = 0; i < levels->count; i++) {
        const int value =
            signs >> (levels->count - 1 - i) & 1 ? -levels->sizes[i] : levels->sizes[i];
        self->in_range &= value == dtt_clip16(value);
        self->levels
            ->values[levels->places[i].y * self->levels->scan->width + levels->places[i].x] =
            dtt_clip16(value);
    }
}

static void read_group(parse *self, dtt_place group, int first, bool holds_last) {
    const dtt_place *steps = self->levels->scan->steps;
    const bool flagged = !holds_last && (group.x || group.y);
    found levels;
    levels.count = 0;
    int step = first;

    for (; step >= 0 && self->budget >= DTT_FIRST_PASS_BINS; step--) {
        const int x = group.x + steps[step].x, y = group.y + steps[step].y;
        const dtt_neighbourhood near = neighbourhood(sums_at(self, x, y));
        const bool is_last = holds_last && step == first;
        if (!is_last && !(flagged && step == 0 && levels.count == 0)) {
            self->budget--;
            if (!dtt_cabac_read(
                    self->reader,
                    &self->contexts->sig_coeff_flag[dtt_significant_context(near, x + y)]))
                continue;
        }
        note_level(self, &levels, x, y,
                   read_flags(self, is_last ? 0 : dtt_flags_context(near, x + y)));
    }
    for (int i = 0; i < levels.count; i++)
        if (levels.sizes[i] > 3) {
            uint32_t *sums = sums_at(self, levels.places[i].x, levels.places[i].y);
            const int more = 2 * read_remainder(self, dtt_rice_parameter(neighbourhood(sums), 4));
            levels.sizes[i] += more;
            tell_neighbours(sums, more * ONE_SIZE);
        }
    for (; step >= 0; step--) {
        const int x = group.x + steps[step].x, y = group.y + steps[step].y;
        const int rice = dtt_rice_parameter(neighbourhood(sums_at(self, x, y)), 0);
        const int code = read_remainder(self, rice), zero_code = 1 << rice;
        if (code != zero_code)
            note_level(self, &levels, x, y, code + (code < zero_code));
    }
    read_signs(self, &levels);
}

static void move_to_corner(dtt_levels *levels) {
    const dtt_scan *whole = levels->scan,
                   *corner = dtt_scan_for(whole->width, whole->height, DTT_MTS_EXTENT);
    for (int y = 1; y < corner->height && corner->width < whole->width; y++)
        memmove(&levels->values[(size_t)y * corner->width],
                &levels->values[(size_t)y * whole->width], sizeof(int16_t) * DTT_MTS_EXTENT);
    levels->scan = corner;
}

bool dtt_read_levels(dtt_contexts *contexts, dtt_cabac_reader *reader, int width, int height,
                     dtt_levels *levels) {
    const dtt_scan *scan = levels->scan = dtt_scan_for(width, height, DTT_CODED_EXTENT);
    levels->last = -1;
    if (!dtt_cabac_read(reader, contexts->tu_y_coded_flag))
        return true;

    parse self;
    self.reader = reader;
    self.contexts = contexts;
    self.levels = levels;
    self.budget = dtt_context_bin_budget(scan);
    self.in_range = true;
    const int prefix_x = read_last_prefix(&self, contexts->last_sig_coeff_x_prefix, width);
    const int prefix_y = read_last_prefix(&self, contexts->last_sig_coeff_y_prefix, height);
    const int last_x = read_last_suffix(&self, prefix_x),
              last_y = read_last_suffix(&self, prefix_y);
    levels->last = scan->ranks[last_y * width + last_x];

    const int last_group = levels->last / DTT_SUBBLOCK_AREA;
    memset(levels->values, 0, sizeof(int16_t) * (size_t)(width * height));
    memset(self.sums, 0,
           sizeof(uint32_t) * STRIDE * (size_t)(scan->rows_through[last_group] + MARGIN));
    uint64_t coded = 0;
    for (int g = last_group; g >= 0; g--) {
        const dtt_place group = scan->subblocks[g];
        if (g < last_group && g > 0 &&
            !dtt_cabac_read(reader, &contexts->sb_coded_flag[dtt_group_context(coded, group)]))
            continue;
        coded |= dtt_group_bit(group);
        read_group(&self, group,
                   g == last_group ? levels->last % DTT_SUBBLOCK_AREA : DTT_SUBBLOCK_AREA - 1,
                   g == last_group);
    }
    if (dtt_max(width, height) > DTT_MTS_EXTENT && dtt_levels_in_corner(levels))
        move_to_corner(levels);
    return self.in_range;
}
