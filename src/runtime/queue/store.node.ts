// What a run keeps in Redis, all under mimocell:ID: its description, an inbox for the workers' messages, and a BullMQ
// queue of its own. Every key expires unless the coordinator renews it, and the run is on while its description exists.
import { QueueKeys } from 'bullmq';
import type { Redis } from 'ioredis';

export const PREFIX = 'mimocell';
/** How often a coordinator renews its run and announces it, which every worker answers. */
export const HEARTBEAT_SECONDS = 1;
const LEASE_SECONDS = 15;
const MESSAGES_AT_ONCE = 256;

/** Channels are common to all of a server's databases. */
export const channelOf = ({ options }: Redis): string => `${PREFIX}:runs:${options.db}`;

/** BullMQ looks for a dead worker's jobs each time this key expires, so it is never renewed. */
const TIMER = 'stalled-check';
const QUEUE_KEYS = Object.keys(new QueueKeys().getKeys('')).filter((name) => name && name !== TIMER);
const KEY_NAMES = ['run', 'inbox', ...QUEUE_KEYS];

// Each script first removes what is left of a run that is over.
// It is atomic, so nothing is added to a run that has just ended, or taken from one that has just come back.
const PRELUDE = `
  local base, names = KEYS[1], { ${KEY_NAMES.map((name) => `'${name}'`)} }
  local function keep(first)
    for at = first, #names do redis.call('EXPIRE', base .. names[at], ${LEASE_SECONDS}) end
  end
  local function wipe()
    for _, list in ipairs({ 'wait', 'active' }) do
      for _, id in ipairs(redis.call('LRANGE', base .. list, 0, -1)) do
        redis.call('DEL', base .. id, base .. id .. ':lock')
      end
    end
    for _, name in ipairs(names) do redis.call('DEL', base .. name) end
    redis.call('DEL', base .. '${TIMER}')
    return 0
  end
  if redis.call('EXISTS', base .. 'run') == 0 then return wipe() end`;

// The list of lost jobs goes through the inbox, behind the results of those that are gone because they are done.
const RENEW = `${PRELUDE}
  local lost = {}
  for _, id in ipairs(cjson.decode(ARGV[1])) do
    if redis.call('EXPIRE', base .. id, ${LEASE_SECONDS}) == 0 then lost[#lost + 1] = id end
  end
  if #lost > 0 then redis.call('RPUSH', base .. 'inbox', cjson.encode({ kind = 'lost', jobs = lost }) .. '\\n') end
  keep(1)
  return 1`;

const SEND = `${PRELUDE}
  redis.call('RPUSH', base .. 'inbox', ARGV[1])
  keep(2)
  return 1`;

export class RunStore {
  private readonly base: string;

  constructor(
    private readonly redis: Redis,
    readonly id: string,
  ) {
    this.base = `${PREFIX}:${id}:`;
  }

  async describe(description: string): Promise<void> {
    await this.redis.set(`${this.base}run`, description, 'EX', LEASE_SECONDS);
  }

  description(): Promise<string | null> {
    return this.redis.get(`${this.base}run`);
  }

  async announce(): Promise<void> {
    await this.redis.publish(channelOf(this.redis), this.id);
  }

  /** Keeps the run and these jobs for another lease. False if Redis no longer has the run. */
  async renew(jobs: string[]): Promise<boolean> {
    return (await this.redis.eval(RENEW, 1, this.base, JSON.stringify(jobs))) === 1;
  }

  /** From a worker to the coordinator. False if the run is over. */
  async send(message: Buffer): Promise<boolean> {
    return (await this.redis.eval(SEND, 1, this.base, message)) === 1;
  }

  /** Waits up to `seconds` for the first message. */
  async receive(seconds: number): Promise<Buffer[]> {
    const inbox = `${this.base}inbox`;
    const [first, others] = await Promise.all([
      this.redis.blpopBuffer(inbox, seconds),
      this.redis.lpopBuffer(inbox, MESSAGES_AT_ONCE),
    ]);
    return [...(first ? [first[1]] : []), ...(others ?? [])];
  }

  async end(): Promise<void> {
    await Promise.all([this.redis.del(`${this.base}run`), this.renew([]), this.announce()]);
  }
}
