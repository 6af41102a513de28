import type { ParserMethod } from 'chevrotain';
import type { Expression, Frame, FrameBound, Relation, SortItem, Window } from '../ast.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { TypeGrammar } from './type.js';

/** Sort orders, window specifications and frames. */
export abstract class WindowGrammar extends TypeGrammar {
  protected abstract expression: ParserMethod<[], Expression>;

  protected abstract parenthesizedQuery: ParserMethod<[], Relation>;

  protected expressions = this.RULE('expressions', (): Expression[] =>
    this.listOf(() => this.SUBRULE(this.expression)),
  );

  protected sortItems = this.RULE('sortItems', (): SortItem[] => this.listOf(() => this.SUBRULE(this.sortItem)));

  private sortItem = this.RULE('sortItem', (): SortItem => {
    const expression = this.SUBRULE(this.expression);
    const direction = this.OPTION(() =>
      this.OR([{ ALT: () => this.CONSUME(Keyword.ASC) }, { ALT: () => this.CONSUME(Keyword.DESC) }]),
    );
    const nulls = this.OPTION1(() => {
      this.CONSUME(Keyword.NULLS);
      return this.OR1([{ ALT: () => this.CONSUME(Keyword.FIRST) }, { ALT: () => this.CONSUME(Keyword.LAST) }]);
    });
    const descending = direction?.tokenType === Keyword.DESC;
    return { expression, descending, nullsFirst: nulls ? nulls.tokenType === Keyword.FIRST : !descending };
  });

  protected window = this.RULE('window', (): Window => {
    const first = this.mark();
    const named = (name: string): Window => ({ kind: 'WindowName', name, span: this.spanFrom(first) });
    return this.OR<Window>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => named(this.SUBRULE(this.identifier)) },
        {
          GATE: () => this.at(Token.Open, Identifier, Token.Close),
          ALT: () => {
            const names = this.SUBRULE(this.identifierList);
            return named(names[0]);
          },
        },
        { ALT: () => this.SUBRULE(this.windowSpec) },
      ],
    });
  });

  private windowSpec = this.RULE('windowSpec', (): Window => {
    const first = this.CONSUME(Token.Open);
    const clusterBy = this.clause('CLUSTER BY', () => this.SUBRULE(this.expressions));
    const partitionBy = this.OPTION(() =>
      this.choice({ 'PARTITION BY|DISTRIBUTE BY': () => this.SUBRULE1(this.expressions) }),
    );
    const orderBy = this.OPTION1(() => this.choice({ 'ORDER BY|SORT BY': () => this.SUBRULE(this.sortItems) }));
    const frame = this.OPTION2(() => this.SUBRULE(this.frame));
    this.CONSUME(Token.Close);
    return {
      kind: 'WindowSpec',
      partitionBy: clusterBy ?? partitionBy ?? [],
      orderBy: orderBy ?? [],
      frame,
      span: this.spanFrom(first),
    };
  });

  private frame = this.RULE('frame', (): Frame => {
    const keyword = this.OR([{ ALT: () => this.CONSUME(Keyword.ROWS) }, { ALT: () => this.CONSUME(Keyword.RANGE) }]);
    const between = this.OPTION(() => this.CONSUME(Keyword.BETWEEN));
    const start = this.SUBRULE(this.frameBound);
    const end = this.OPTION1({
      GATE: () => between !== undefined,
      DEF: () => {
        this.CONSUME(Keyword.AND);
        return this.SUBRULE1(this.frameBound);
      },
    });
    this.ACTION(() => {
      if (between && !end) throw this.syntaxError(this.LA(1), this.LA(0), 'AND');
    });
    return { unit: keyword.tokenType === Keyword.ROWS ? 'rows' : 'range', start, end: end ?? { kind: 'current' } };
  });

  private frameBound = this.RULE(
    'frameBound',
    (): FrameBound =>
      this.OR<FrameBound>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            ALT: () => {
              this.CONSUME(Keyword.CURRENT);
              this.CONSUME(Keyword.ROW);
              return { kind: 'current' };
            },
          },
          {
            ALT: () => {
              this.CONSUME(Keyword.UNBOUNDED);
              return { kind: 'unbounded', side: this.SUBRULE(this.frameSide) };
            },
          },
          {
            ALT: () => ({ kind: 'offset', offset: this.SUBRULE(this.expression), side: this.SUBRULE1(this.frameSide) }),
          },
        ],
      }),
  );

  private frameSide = this.RULE('frameSide', (): 'preceding' | 'following' => {
    const side = this.OR([
      { ALT: () => this.CONSUME(Keyword.PRECEDING) },
      { ALT: () => this.CONSUME(Keyword.FOLLOWING) },
    ]);
    return side.tokenType === Keyword.PRECEDING ? 'preceding' : 'following';
  });
}
