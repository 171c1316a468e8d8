// The language in which the blocks between host and kernel are declared. From one declaration come the type that the
// host must write, the accessors that the kernel reads (scripts/kernel/accessors.ts), and the interface's hash.

/** Every field, and every entry of a list, takes this many bytes. A list begins with its length. */
export const FIELD_BYTES = 8;

interface Typed<Value> {
  /** It never exists. It tells the type checker what the host writes. */
  readonly value?: (value: Value) => void;
}

export interface Scalar<Value> extends Typed<Value> {
  kind: 'scalar';
  assemblyType: 'i32' | 'f64' | 'bool';
}

/** One of several names. The kernel sees an enum, and the build fails unless each `switch` over it names every member. */
export interface Choice<Name extends string = string> extends Typed<Name> {
  kind: 'choice';
  name: string;
  members: readonly Name[];
  /** Whether the members are implementations, so that the kernel must have a `switch` over them. */
  isDispatched: boolean;
}

interface AnyList {
  kind: 'list';
  entry: FieldType;
}

export interface ListOf<Value> extends AnyList, Typed<readonly Value[]> {}

export interface Optional<Value> extends Typed<Value | undefined> {
  kind: 'optional';
  block: AnyBlock;
}

/** The address of a block that has been written. Another block's field takes this, or the fields themselves. */
export type Address<Fields> = number & { readonly fields?: (fields: Fields) => void };

export interface AnyBlock {
  kind: 'block';
  name: string;
  fields: Record<string, FieldType>;
}

export interface Block<Fields> extends AnyBlock, Typed<Fields | Address<Fields>> {}

type Untyped<Type> = Omit<Type, 'value'>;

export type FieldType = Untyped<Scalar<never>> | Untyped<Choice> | AnyList | Untyped<Optional<never>> | AnyBlock;

type ValueOf<Type> = Type extends Typed<infer Value> ? Value : never;

/** What the host gives for a block. Every field must be named, an optional one too. */
export type FieldsOf<Declared> = Declared extends { fields: unknown; value?: (value: infer Value) => void }
  ? Exclude<Value, number>
  : never;

export const int: Scalar<number> = { kind: 'scalar', assemblyType: 'i32' };
export const real: Scalar<number> = { kind: 'scalar', assemblyType: 'f64' };
export const flag: Scalar<boolean> = { kind: 'scalar', assemblyType: 'bool' };

/**
 * The address of plain numbers, from `BlockWriter.data` or `BlockWriter.reserve`.
 * @alias
 */
export const address = int;

export const choice = <const Name extends string>(name: string, members: readonly Name[]): Choice<Name> => ({
  kind: 'choice',
  name,
  members,
  isDispatched: true,
});

/** Names for numbers, such as the places in a row, which need no implementation each. */
export const numbering = <const Name extends string>(name: string, members: readonly Name[]): Choice<Name> => ({
  ...choice(name, members),
  isDispatched: false,
});

export const list = <Entry extends FieldType>(entry: Entry): ListOf<ValueOf<Entry>> => ({ kind: 'list', entry });

/** The kernel tests for it with `exists`. */
export const optional = <Fields>(block: Block<Fields>): Optional<Fields | Address<Fields>> => ({
  kind: 'optional',
  block,
});

export const block = <Types extends Record<string, FieldType>>(
  name: string,
  fields: Types,
): Block<{ [Name in keyof Types]: ValueOf<Types[Name]> }> => ({ kind: 'block', name, fields });

/** Fields that are all real numbers. */
export const reals = <const Name extends string>(...names: Name[]) =>
  Object.fromEntries(names.map((name) => [name, real])) as Record<Name, Scalar<number>>;

/** The values of a row, in the order of its numbering. */
export const rowOf = <Name extends string>({ members }: Choice<Name>, values: Record<Name, number>): number[] =>
  members.map((member) => values[member]);

export const bytesOf = ({ fields }: AnyBlock): number => Object.keys(fields).length * FIELD_BYTES;
