# From Shannon's bound to the rate that is delivered. Each case adds one loss to the case before it.
# mimocell sweep examples/shannon-to-delivered.yaml --out losses/
title: From Shannon’s bound to the delivered rate
preset: imt2020-dense-urban
network: { sites: 7 }
sweep:
  case:
    # The sector knows each channel in every slot, and a layer carries log₂(1 + SINR).
    bound: { nr: { rate: shannon, estimation: ideal, csi: ideal, csiPeriod: 1 ms, csiDelay: 0 ms } }
    # It knows only a codebook's entry.
    feedback: { nr: { rate: shannon, estimation: ideal, csiPeriod: 1 ms, csiDelay: 0 ms } }
    # Reports come every 5 ms, and 4 ms late.
    delay: { nr: { rate: shannon, estimation: ideal } }
    # Mobiles estimate their channels from pilots.
    estimation: { nr: { rate: shannon } }
    # Transport blocks have one MCS each, fail at times, and leave the guard bands empty.
    MCS: { nr: { overhead: none } }
    # Control channels and reference signals take their share.
    overhead: { nr: { overhead: usual } }
