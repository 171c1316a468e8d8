import { InputError } from '../../errors.js';

export interface QueueAddress {
  /** The URL without its user and password: all that a message may show of it. */
  label: string;
  tls: boolean;
  host: string;
  port: number;
  db: number;
  username: string;
  password: string;
}

const DEFAULT_PORT = 6379;

export function parseQueueUrl(text: unknown): QueueAddress {
  try {
    const url = new URL(text as string);
    // A password with a bare /, ? or # spills into these parts, so nothing of a URL that has them is shown.
    const isPlain = /^\/?\d{0,9}$/.test(url.pathname) && !url.search && !url.hash;
    if (typeof text === 'string' && /^rediss?:$/.test(url.protocol) && url.hostname && url.port !== '0' && isPlain) {
      return {
        label: `${url.protocol}//${url.host}${url.pathname}`,
        tls: url.protocol === 'rediss:',
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: Number(url.port || DEFAULT_PORT),
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
      };
    }
  } catch {
    // The parser's own error quotes the text.
  }
  const form = 'redis:// or, for TLS, rediss://, then [USER:PASSWORD@]HOST[:PORT][/DATABASE]';
  throw new InputError(`queue must be a URL: ${form}. In a password, write / ? # % as %2F %3F %23 %25.`, 'queue');
}

/** For text that may quote a URL which was typed in the wrong place. */
export const hideCredentials = (text: string): string => text.replace(/(rediss?:\/+)\S*@/gi, '$1***@');
