// Any text as LaTeX that compiles without a package, in pdfLaTeX's default font encoding too.

/** From pairs such as `≥ geq`, with two spaces or a line between them. */
const tableOf = (pairs: string, wrap: (name: string) => string): [string, string][] =>
  pairs
    .trim()
    .split(/\s{2,}/)
    .map((pair) => [pair.split(' ')[0], wrap(pair.split(' ')[1])]);

const MATH_COMMANDS = `
  α alpha  β beta  γ gamma  δ delta  ε varepsilon  ϵ epsilon  ζ zeta  η eta  θ theta  ϑ vartheta  ι iota  κ kappa  λ lambda
  μ mu  ν nu  ξ xi  π pi  ρ rho  σ sigma  ς varsigma  τ tau  υ upsilon  φ varphi  ϕ phi  χ chi  ψ psi  ω omega
  Γ Gamma  Δ Delta  ∆ Delta  Θ Theta  Λ Lambda  Ξ Xi  Π Pi  Σ Sigma  Υ Upsilon  Φ Phi  Ψ Psi  Ω Omega
  ≥ geq  ≤ leq  ≠ neq  ≈ approx  ∼ sim  ≃ simeq  ≡ equiv  ≫ gg  ≪ ll  ∝ propto  ± pm  ∓ mp  × times  ÷ div  · cdot  ⋅ cdot
  ∞ infty  √ surd  ∑ sum  ∏ prod  ∫ int  ∂ partial  ∇ nabla  ∈ in  ∉ notin  ⊂ subset  ∪ cup  ∩ cap  ∀ forall  ∃ exists
  → rightarrow  ← leftarrow  ↔ leftrightarrow  ⇒ Rightarrow  ↑ uparrow  ↓ downarrow  ⊗ otimes  ⊕ oplus  ⊥ perp  ∥ parallel
  ∠ angle  ℓ ell  • bullet  « ll  » gg  ‹ langle  › rangle`;

const TEXT_COMMANDS = `
  \\ textbackslash  ~ textasciitilde  ^ textasciicircum  < textless  > textgreater  | textbar  … ldots
  ß ss  æ ae  Æ AE  œ oe  Œ OE  ø o  Ø O  ł l  Ł L  ı i`;

/** Greek letters that look Latin, and signs that the default encoding lacks, with the nearest that it has. */
const PLAIN = `
  Α A  Β B  Ε E  Ζ Z  Η H  Ι I  Κ K  Μ M  Ν N  Ο O  Ρ P  Τ T  Χ X  ο o  ð d  Ð D  đ d  Đ D  þ th  Þ Th  ŋ ng  Ŋ Ng
  ’ '  ‘ \`  “ \`\`  ” ''  „ ,,  ‚ ,  – --  — ---  ‐ -  − $-$  ° $^\\circ$  ′ $'$  ⁄ /`;

const REPLACEMENTS = new Map([
  ...tableOf(MATH_COMMANDS, (name) => `$\\${name}$`),
  ...tableOf(TEXT_COMMANDS, (name) => `\\${name}{}`),
  ...tableOf(PLAIN, (text) => text),
  ...[...'&%$#_{}'].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...[...'⁰¹²³⁴⁵⁶⁷⁸⁹⁺'].map((sign): [string, string] => [sign, `$^${sign.normalize('NFKC')}$`]),
  ...[...'₀₁₂₃₄₅₆₇₈₉'].map((sign): [string, string] => [sign, `$_${sign.normalize('NFKC')}$`]),
  ['⁻', '$^-$'],
  // In the default font encoding, a straight quote exists only in the typewriter face.
  ['"', '\\texttt{\\char34}'],
  // After a row's end, these would read as its optional arguments.
  ['[', '{[}'],
  ['*', '{*}'],
]);

/** By combining mark. The default encoding has no ogonek, so that is set as a cedilla. */
const ACCENTS: Record<string, string> = {
  ...{ '\u0300': '`', '\u0301': "'", '\u0302': '^', '\u0303': '~', '\u0304': '=', '\u0306': 'u', '\u0307': '.' },
  ...{ '\u0308': '"', '\u030a': 'r', '\u030b': 'H', '\u030c': 'v', '\u0323': 'd', '\u0327': 'c', '\u0328': 'c' },
};

const OTHER = '\\mimocellchar';

/**
 * It sets a character as it is wherever the engine or the document's packages know it, and otherwise as its code point. It
 * expands fully, so a list of tables that comes before its definition does not need it.
 */
const OTHER_DEFINITION = String.raw`\providecommand{${OTHER}}[2]{\ifdefined\Umathchar#1\else\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi}`;

function characterText(character: string): string {
  const known = REPLACEMENTS.get(character);
  if (known !== undefined || character <= '~') return known ?? character;
  const [base, mark, ...more] = character.normalize('NFD');
  if (/[A-Za-z]/.test(base) && ACCENTS[mark] && more.length === 0) return `\\${ACCENTS[mark]}{${base}}`;
  // Such as ½, the micro sign and a full-width letter, which are other forms of what can be set.
  const parts = [...character.normalize('NFKD')];
  if (parts.every((part) => part <= '~' || REPLACEMENTS.has(part))) return parts.map(characterText).join('');
  if (/^[A-Za-z ]/.test(parts[0])) return parts[0];
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  return `${OTHER}{${character}}{${code}}`;
}

export const latexText = (text: string): string =>
  [
    ...text
      .normalize('NFC')
      .replace(/\p{Cf}/gu, '')
      .replace(/[\p{Cc}\p{Cs}\p{Z}]/gu, ' '),
  ]
    .map(characterText)
    .join('');

/** Puts before some LaTeX whatever definition its text needs. */
export const withDefinitions = (latex: string): string =>
  latex.includes(OTHER) ? `${OTHER_DEFINITION}\n${latex}` : latex;
