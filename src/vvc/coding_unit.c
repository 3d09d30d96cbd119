#include "vvc/coding_unit.h"

static void lay_out(dtt_coding_unit *cu, dtt_location location, int max_size) {
    const dtt_area area = location.area;
    if (area.width <= max_size && area.height <= max_size) {
        cu->tus[cu->tu_count++].location = location;
        return;
    }
    const bool vertical = area.width > max_size && area.width > area.height;
    const int width = area.width >> vertical, height = area.height >> !vertical;
    lay_out(cu, dtt_part_of(location, (dtt_area){area.x, area.y, width, height}), max_size);
    lay_out(cu,
            dtt_part_of(location, (dtt_area){area.x + area.width - width,
                                             area.y + area.height - height, width, height}),
            max_size);
}

void dtt_lay_out_transform_units(const dtt_slice *slice, dtt_coding_unit *cu) {
    cu->tu_count = 0;
    if (!cu->luma.isp) {
        lay_out(cu, cu->location, slice->tools.max_tb_size);
        return;
    }
    dtt_area part = cu->location.area;
    const int count = dtt_isp_part_count(part.width, part.height);
    int *side = cu->luma.isp == DTT_ISP_VERTICAL ? &part.width : &part.height;
    int *position = cu->luma.isp == DTT_ISP_VERTICAL ? &part.x : &part.y;
    for (*side /= count; cu->tu_count < count; *position += *side)
        cu->tus[cu->tu_count++].location = dtt_part_of(cu->location, part);
}
