// From bytes to text. The detector is large, so code that every run loads imports this module only once it has a file.
import { chardet } from 'jschardet';
import { InputError } from '../../errors.js';
import { quote } from '../keys.js';

/** The encodings that the detector chooses among, with their labels for `TextDecoder`. More would make its guesses worse. */
const LABELS: Record<string, string> = {
  ascii: 'utf-8',
  'utf-8': 'utf-8',
  'utf-8-sig': 'utf-8',
  'utf-16': 'utf-16le',
  'utf-16-le': 'utf-16le',
  'utf-16-be': 'utf-16le',
  cp1251: 'windows-1251',
  cp1252: 'windows-1252',
  gb18030: 'gb18030',
  cp932: 'shift_jis',
  cp949: 'euc-kr',
};

/** The code pages whose label for `TextDecoder` is not "windows-" and their number. */
const CODE_PAGES: Record<string, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

/** The label for `TextDecoder` of an encoding that a user or a file names, such as GBK, cp1250 or 936. */
function encodingNamed(name: string): string {
  const [, page] = /^(?:cp|ansi|windows)?[ -]?(\d{3,5})$/i.exec(name.trim()) ?? [];
  const label = page ? (CODE_PAGES[page] ?? (page.startsWith('8859') ? `iso${page}` : `windows-${page}`)) : name;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InputError(
      `The encoding ${quote(name)} is not known. Name one such as utf-8, windows-1250, gbk, big5 or shift_jis.`,
    );
  }
}

export interface Decoded {
  text: string;
  encoding: string;
  /** A remark, where the encoding is a guess. Unicode is told for certain. */
  guess?: string;
}

function detectedEncoding(bytes: Uint8Array): string {
  const options = { includeEncodings: Object.keys(LABELS), compatNames: false, maxBytes: bytes.length + 1 };
  // The detector names no encoding for bytes that are not text. A reader then refuses them for what they hold.
  const name = chardet.detect(bytes, options).encoding ?? 'utf-8';
  // It gives no byte order for UTF-16 with a mark, and often the wrong one without. The first byte tells.
  return LABELS[name] === 'utf-16le' && [0, 0xfe].includes(bytes[0]) ? 'utf-16be' : LABELS[name];
}

export function decode(bytes: Uint8Array, named?: string): Decoded {
  const encoding = named === undefined ? detectedEncoding(bytes) : encodingNamed(named);
  const isGuess = named === undefined && !encoding.startsWith('utf-');
  return {
    // Unless it is asked for a stream, Node 20 takes Windows-1252 for Latin-1, which lacks its dashes, quotes and œ.
    text: new TextDecoder(encoding).decode(bytes, { stream: true }),
    encoding,
    ...(isGuess && { guess: `It is not Unicode, and is read as ${encoding}, which is a guess.` }),
  };
}
