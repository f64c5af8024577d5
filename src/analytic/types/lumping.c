#include "analytic/types/lumping.h"

bool tn_band_feeds_back(const tn_lumping *lumping, tn_band band)
{
    const tn_types *types = lumping->model->types;
    for (size_t i = 0; band.end - band.first < types->count && i < types->spawn_count; i++)
        if (tn_keeps(lumping, band, types->spawns[i].parent))
            return true;
    return false;
}

tn_tokens tn_lump_buffer(const tn_lumping *lumping, tn_band lump)
{
    const tn_types *types = lumping->model->types;
    int64_t places = 0;
    for (uint32_t rank = lump.first; rank < lump.end && places < lumping->lump_buffer; rank++)
        places += types->buffer[types->by_rank[rank]];
    return places < lumping->lump_buffer ? (tn_tokens)places : lumping->lump_buffer;
}
