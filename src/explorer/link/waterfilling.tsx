// Waterfilling over a link's eigenmodes, at an SNR that the visitor slides.
import { sum } from 'd3-array';
import { signed } from '../../math/numbers.js';
import { fromDecibels } from '../../math/portable-math.js';
import { waterfilled } from '../../radio/reference/waterfill.js';
import { MODELS } from '../../studies/link/models.js';
import type { SingleLink } from '../../studies/link/result.js';
import { useKept } from '../state/use-kept.js';

const MOST_DRAWN = 8;
/** The picture is this many times as high as the water level. */
const HEADROOM = 1.25;

/** Powers are shares of the whole, and so are the floors: each is the noise over its eigenmode's gain. */
export function pour({ gains: meanGains, tx }: Pick<SingleLink, 'gains' | 'tx'>, snrDb: number) {
  const gains = meanGains.map((gain) => gain * fromDecibels(snrDb));
  const [powers] = waterfilled([gains]);
  const rateWith = (powerOf: (mode: number) => number): number =>
    sum(gains, (gain, mode) => Math.log2(1 + gain * powerOf(mode)));
  return {
    powers,
    floors: gains.map((gain) => 1 / gain),
    poured: rateWith((mode) => powers[mode]),
    even: rateWith(() => 1 / tx),
  };
}

export function Waterfilling({ links, isStale }: { links: SingleLink[]; isStale: boolean }) {
  const [snrDb, setSnrDb] = useKept('SNR of waterfilling', 5);
  return (
    <section class={isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>Waterfilling</h2>
        <label class="slider">
          SNR {signed(snrDb)} dB
          <input
            type="range"
            aria-label="SNR of waterfilling"
            min={-20}
            max={30}
            value={snrDb}
            onInput={({ currentTarget }) => setSnrDb(currentTarget.valueAsNumber)}
          />
        </label>
      </div>
      <div class="vessels">
        {links.map((link) => {
          const { powers, floors, poured, even } = pour(link, snrDb);
          const share = (height: number): string =>
            `${Math.min(100, (100 * height) / (HEADROOM * (powers[0] + floors[0])))}%`;
          return (
            <div>
              <div class="vessel">
                {powers.slice(0, MOST_DRAWN).map((power, mode) => (
                  <div>
                    <span>{Math.round(100 * power)} %</span>
                    <i class="water" style={{ height: share(power) }} />
                    <i class="floor" style={{ height: share(floors[mode]) }} />
                  </div>
                ))}
              </div>
              <p class="about">
                <b>
                  {MODELS[link.model].label} {link.tx} × {link.rx}
                </b>{' '}
                at its mean gains carries {poured.toFixed(2)} b/s/Hz with waterfilling, and {even.toFixed(2)} with equal
                power.
              </p>
            </div>
          );
        })}
      </div>
      <p class="about">
        Each column is an eigenmode at its mean gain, strongest first, up to {MOST_DRAWN}. Its floor is the noise over
        that gain. Power is poured up to one level, so a floor above it gets none. The curves pour each draw by its own
        gains.
      </p>
    </section>
  );
}
