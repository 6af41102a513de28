/**
 * A lazy lookahead strategy for Chevrotain. It decides by the next token, as the built-in LL(1) strategy does. That one
 * computes the FIRST sets of every decision up front, which takes as long as starting Node. This one computes a
 * decision's sets when a statement first reaches it.
 */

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

/** The token types that a production can begin with, and whether it can match no tokens at all. */
type FirstSet = Readonly<{ types: ReadonlySet<TokenType>; mayBeEmpty: boolean }>;

const KINDS = {
  Alternation,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
};

function findProduction(
  productions: readonly IProduction[],
  kind: keyof typeof KINDS,
  occurrence: number,
): Composite | undefined {
  for (const production of productions as Composite[]) {
    if (production instanceof Terminal || production instanceof NonTerminal) continue;
    const found =
      production instanceof KINDS[kind] && production.idx === occurrence
        ? production
        : findProduction(production.definition, kind, occurrence);
    if (found) return found;
  }
  return undefined;
}

function canStartWith({ types, mayBeEmpty }: FirstSet, token: IToken): boolean {
  return (
    mayBeEmpty ||
    types.has(token.tokenType) ||
    (token.tokenType.CATEGORIES ?? []).some((category) => types.has(category))
  );
}

export class FirstTokenLookahead extends LLkLookaheadStrategy {
  private readonly firstSets = new Map<Rule, FirstSet>();

  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation({
    rule,
    prodOccurrence,
  }: OptionsOf<'buildLookaheadForAlternation'>): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    const list = (): FirstSet[] =>
      (findProduction(rule.definition, 'Alternation', prodOccurrence) as Composite).definition.map(({ definition }) =>
        this.firstSetOf(definition),
      );
    let firstSets: FirstSet[] | undefined;
    return function (this: Reader, alternatives) {
      firstSets ??= list();
      const token = this.LA(1);
      const chosen = firstSets.findIndex(
        (firstSet, index) => canStartWith(firstSet, token) && alternatives?.[index].GATE?.call(this) !== false,
      );
      return chosen < 0 ? undefined : chosen;
    };
  }

  override buildLookaheadForOptional({
    rule,
    prodType,
    prodOccurrence,
  }: OptionsOf<'buildLookaheadForOptional'>): () => boolean {
    const find = (): FirstSet =>
      this.firstSetOf((findProduction(rule.definition, prodType, prodOccurrence) as Composite).definition);
    let firstSet: FirstSet | undefined;
    return function (this: Reader) {
      firstSet ??= find();
      return canStartWith(firstSet, this.LA(1));
    };
  }

  private firstSetOf(sequence: readonly IProduction[]): FirstSet {
    const types = new Set<TokenType>();
    for (const production of sequence) {
      const branches = this.firstSetsOfBranches(production);
      for (const branch of branches) for (const type of branch.types) types.add(type);
      const isOptional =
        production instanceof Option ||
        production instanceof Repetition ||
        production instanceof RepetitionWithSeparator;
      if (!isOptional && !branches.some((branch) => branch.mayBeEmpty)) return { types, mayBeEmpty: false };
    }
    return { types, mayBeEmpty: true };
  }

  private firstSetsOfBranches(production: IProduction): FirstSet[] {
    if (production instanceof Terminal) return [{ types: new Set([production.terminalType]), mayBeEmpty: false }];
    if (production instanceof Alternation)
      return (production as Composite).definition.map(({ definition }) => this.firstSetOf(definition));
    if (!(production instanceof NonTerminal)) return [this.firstSetOf((production as Composite).definition)];
    const firstSet =
      this.firstSets.get(production.referencedRule) ?? this.firstSetOf(production.referencedRule.definition);
    this.firstSets.set(production.referencedRule, firstSet);
    return [firstSet];
  }
}
