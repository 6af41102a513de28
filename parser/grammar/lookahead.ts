import {
  Alternation,
  type BaseParser,
  type ILookaheadStrategy,
  type IOrAlt,
  type IProduction,
  type IToken,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  type Rule,
  Terminal,
  type TokenType,
} from 'chevrotain';

type OptionsOf<Name extends 'buildLookaheadForAlternation' | 'buildLookaheadForOptional'> = Parameters<
  ILookaheadStrategy[Name]
>[0];
type Composite = IProduction & Readonly<{ idx: number; definition: Composite[] }>;
type Reader = BaseParser & { LA(ahead: number): IToken };

/** The tokens that a part of the grammar can begin with, and whether it can be empty. */
type Opening = Readonly<{ types: ReadonlySet<TokenType>; mayBeEmpty: boolean }>;

const KINDS = {
  Alternation,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
};

function findPart(parts: readonly IProduction[], kind: keyof typeof KINDS, occurrence: number): Composite | undefined {
  for (const part of parts as Composite[]) {
    if (part instanceof Terminal || part instanceof NonTerminal) continue;
    const found =
      part instanceof KINDS[kind] && part.idx === occurrence ? part : findPart(part.definition, kind, occurrence);
    if (found) return found;
  }
  return undefined;
}

function opens({ types, mayBeEmpty }: Opening, token: IToken): boolean {
  return (
    mayBeEmpty ||
    types.has(token.tokenType) ||
    (token.tokenType.CATEGORIES ?? []).some((category) => types.has(category))
  );
}

/**
 * Decides by the next token, as Chevrotain's own strategy does when it looks one ahead. That one lists every path of
 * every decision at the start, which takes as long as starting Node. This one waits until a statement meets a decision.
 */
export class FirstTokenLookahead extends LLkLookaheadStrategy {
  private readonly openings = new Map<Rule, Opening>();

  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation({
    rule,
    prodOccurrence,
  }: OptionsOf<'buildLookaheadForAlternation'>): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    const list = (): Opening[] =>
      (findPart(rule.definition, 'Alternation', prodOccurrence) as Composite).definition.map(({ definition }) =>
        this.openingOf(definition),
      );
    let openings: Opening[] | undefined;
    return function (this: Reader, alternatives) {
      openings ??= list();
      const token = this.LA(1);
      const chosen = openings.findIndex(
        (opening, index) => opens(opening, token) && alternatives?.[index].GATE?.call(this) !== false,
      );
      return chosen < 0 ? undefined : chosen;
    };
  }

  override buildLookaheadForOptional({
    rule,
    prodType,
    prodOccurrence,
  }: OptionsOf<'buildLookaheadForOptional'>): () => boolean {
    const find = (): Opening =>
      this.openingOf((findPart(rule.definition, prodType, prodOccurrence) as Composite).definition);
    let opening: Opening | undefined;
    return function (this: Reader) {
      opening ??= find();
      return opens(opening, this.LA(1));
    };
  }

  private openingOf(sequence: readonly IProduction[]): Opening {
    const types = new Set<TokenType>();
    for (const part of sequence) {
      const ways = this.waysInto(part);
      for (const way of ways) for (const type of way.types) types.add(type);
      const isOptional =
        part instanceof Option || part instanceof Repetition || part instanceof RepetitionWithSeparator;
      if (!isOptional && !ways.some((way) => way.mayBeEmpty)) return { types, mayBeEmpty: false };
    }
    return { types, mayBeEmpty: true };
  }

  private waysInto(part: IProduction): Opening[] {
    if (part instanceof Terminal) return [{ types: new Set([part.terminalType]), mayBeEmpty: false }];
    if (part instanceof Alternation)
      return (part as Composite).definition.map(({ definition }) => this.openingOf(definition));
    if (!(part instanceof NonTerminal)) return [this.openingOf((part as Composite).definition)];
    const opening = this.openings.get(part.referencedRule) ?? this.openingOf(part.referencedRule.definition);
    this.openings.set(part.referencedRule, opening);
    return [opening];
  }
}
