// Each sub-band's rate, stream by stream, in the modes for which Shannon's bound is not the answer.
import { Arena } from '../arena';
import { DeliveryBlock, Mode } from '../generated/blocks';
import { VECTOR_BYTES, sumOf } from '../math/lanes';
import { RatedLink, hasMode, setRate } from '../rate/link';
import { Spectrum } from '../spectrum/spectrum';
import { ChannelForms, Form, createChannelForms, writeChannelForms } from './channel-forms';
import { CodebookSearch, createCodebookSearch, rateByCodebook } from './codebook';
import { Eigenbeams, createEigenbeams, findEigenbeams, rateEigenbeams } from './eigenbeams';
import { LongTermBeams, createLongTermBeams, rateLongTermBeams } from './long-term';
import { createStreams } from './receivers';


@unmanaged export class Delivery {
  block: DeliveryBlock;
  forms: ChannelForms;
  /** A row of the sub-bands' rates for each `Mode`. */
  subbandRates: i32;
  eigenbeams: Eigenbeams;
  /** Each of these exists only if its mode is asked for. */
  antennaSearch: CodebookSearch;
  feedbackSearch: CodebookSearch;
  longTermBeams: LongTermBeams;


  @inline subbandRatesOf(mode: i32): i32 {
    return this.subbandRates + mode * this.forms.link.subbandCount * VECTOR_BYTES;
  }
}

export function createDelivery(arena: Arena, block: DeliveryBlock, link: RatedLink, spectrum: Spectrum): Delivery {
  const delivery = arena.create<Delivery>(),
    forms = createChannelForms(arena, block, link),
    streams = createStreams(arena, block, forms);
  delivery.block = block;
  delivery.forms = forms;
  delivery.subbandRates = arena.vectors(Mode.Count * link.subbandCount);
  delivery.eigenbeams = createEigenbeams(arena, streams);
  if (hasMode(block.modes, Mode.None))
    delivery.antennaSearch = createCodebookSearch(arena, block.antennaCodebook, streams);
  if (hasMode(block.modes, Mode.Codebook))
    delivery.feedbackSearch = createCodebookSearch(arena, block.feedbackCodebook, streams);
  if (hasMode(block.modes, Mode.Covariance)) delivery.longTermBeams = createLongTermBeams(arena, streams, spectrum);
  return delivery;
}

function rateMode<V>(delivery: Delivery, mode: Mode): void {
  const out = delivery.subbandRatesOf(mode),
    eigenbeams = delivery.eigenbeams;
  switch (mode) {
    case Mode.None:
      return rateByCodebook<V>(out, delivery.antennaSearch);
    case Mode.Codebook:
      return rateByCodebook<V>(out, delivery.feedbackSearch);
    case Mode.Covariance:
      return rateLongTermBeams<V>(out, delivery.longTermBeams);
    case Mode.Full:
      findEigenbeams<V>(eigenbeams, Form.Whitened);
      return rateEigenbeams<V>(out, eigenbeams, mode);
    case Mode.Lisit:
    case Mode.Visit:
      // The two have the same eigenmodes, and `lisit` is rated first.
      if (mode == Mode.Lisit || !hasMode(delivery.block.modes, Mode.Lisit)) findEigenbeams<V>(eigenbeams, Form.Plain);
      return rateEigenbeams<V>(out, eigenbeams, mode);
  }
}

/** Writes the sub-bands' rates in the block's modes, and sets the link's rates to their means. */
export function rateSubbands<V>(delivery: Delivery): void {
  const link = delivery.forms.link;
  writeChannelForms<V>(delivery.forms);
  for (let mode = 0; mode < Mode.Count; mode++) {
    if (!hasMode(delivery.block.modes, mode)) continue;
    rateMode<V>(delivery, mode);
    setRate(link, mode, sumOf<V>(delivery.subbandRatesOf(mode), link.subbandCount));
  }
}
