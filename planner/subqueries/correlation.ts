/**
 * Decorrelation, after Neumann and Kemper's "Unnesting Arbitrary Queries". A subquery's parameters are the outer values
 * that it uses, and its domain is the set of their distinct values.
 *
 * If the parameters occur only in filters that can be pulled to the top, those become the join's condition. Otherwise
 * the subquery is computed for the whole domain at once, with the domain as extra columns, and is joined on those.
 */

import { countRows } from '../../columnar/chunk-builder.js';
import { scratch } from '../../columnar/memory.js';
import { valueAt } from '../../columnar/value-at.js';
import { positionsOf } from '../../columnar/vector.js';
import { sqlError } from '../../core/errors.js';
import { UTC } from '../../core/time-zone.js';
import { INT, sameType } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { AggregateCall, Attribute, Expr, SortKey } from '../../expressions/expression.js';
import {
  argumentsOf,
  choose,
  columnUses,
  conjunction,
  conjunctsOf,
  hasPart,
  idsOf,
  isCall,
  isDeterministic,
  literal,
  partition,
  predicate,
  substitute,
  TRUE,
} from '../../expressions/expression.js';
import { requireFunction } from '../../functions/registry.js';
import type { Aggregate, Join, Plan } from '../plan.js';
import {
  attributesOf,
  expressionsOf,
  filter,
  join,
  mapExpressions,
  named,
  newAttribute,
  passThrough,
  planUsesAny,
  project,
  usesAny,
  withExtraColumns,
  withRowNumber,
} from '../plan.js';

/** A plan without parameters, and the conditions on which to join it to the outer rows. */
export type JoinInput = Readonly<{ plan: Plan; conditions: readonly Expr[] }>;
/** A plan without parameters, whose `domain` columns tell which parameter values each row belongs to. */
type DomainPlan = Readonly<{ plan: Plan; domain: readonly Attribute[] }>;

function sameDomain(left: readonly Expr[], right: readonly Expr[]): Expr[] {
  return left.map((value, index) => predicate('<=>', value, right[index]));
}

/** Removes a plan's top Sort. Returns the rest, with the sort keys' columns kept in its output, and those keys. */
function withOrder(plan: Plan): [Plan, readonly SortKey[]] {
  if (plan.kind === 'Sort') return [plan.input, plan.keys];
  if (plan.kind !== 'Project') return [plan, []];
  const [input, keys] = withOrder(plan.input);
  return [project(input, [...plan.items, ...columnUses(keys.map((key) => key.expr)).map(passThrough)]), keys];
}

/** What an aggregate gives for no rows. */
function emptyValue({ name, args, type, mode }: AggregateCall): Value {
  const accumulator = requireFunction('aggregate', name).accumulator(
    { name, args: argumentsOf(args), returns: type, mode, zone: UTC },
    scratch,
  );
  accumulator.resize(1);
  const column = accumulator.finish(1);
  return valueAt(type, column.vector, positionsOf(column, 1)[0]);
}

export class Decorrelator {
  private readonly ids: ReadonlySet<number>;

  /** `newDomain` gives the distinct values of the parameters, under new ids each time. */
  constructor(
    private readonly parameters: readonly Attribute[],
    private readonly newDomain: () => DomainPlan,
  ) {
    this.ids = idsOf(parameters);
  }

  /** The query's rows, and the conditions that pair them with the parameters' `values`. */
  toJoinInput(plan: Plan, values: readonly Expr[]): JoinInput {
    const pulledUp = this.pullUpConditions(plan);
    if (pulledUp)
      return { plan: pulledUp.plan, conditions: pulledUp.conditions.map((condition) => this.bind(condition, values)) };
    const withDomain = this.addDomain(plan);
    return { plan: withDomain.plan, conditions: sameDomain(values, withDomain.domain) };
  }

  /**
   * Adds to the `outer` rows the columns of a query that gives exactly one row for each, with no join back. With
   * `isLateral`, the query may also drop and repeat that row. Undefined for any other query.
   */
  extend(outer: () => Plan, values: readonly Expr[], plan: Plan, isLateral = false): Plan | undefined {
    if (plan.kind === 'Rows') return plan.output.length === 0 && countRows(plan.chunks) === 1 ? outer() : undefined;
    if (plan.kind === 'Aggregate')
      return plan.keys.length === 0 ? this.extendByAggregate(outer, values, plan) : undefined;
    if (plan.kind !== 'Project' && !(isLateral && (plan.kind === 'Filter' || plan.kind === 'Generate')))
      return undefined;
    // Inlined, a call such as `rand()` would be evaluated for each outer row, and not for each value of the parameters.
    const input = expressionsOf(plan).every(isDeterministic)
      ? this.extend(outer, values, plan.input, isLateral)
      : undefined;
    if (!input) return undefined;
    const bound = mapExpressions({ ...plan, input }, (expr) => this.bind(expr, values));
    return bound.kind === 'Project' ? withExtraColumns(input, bound.items) : bound;
  }

  /**
   * Avoids the COUNT bug: an outer row that matches nothing has no group, but must get the aggregates' values for no
   * rows.
   */
  private extendByAggregate(outer: () => Plan, values: readonly Expr[], plan: Aggregate): Plan {
    const { plan: input, domain } = this.addDomain(plan.input);
    const aggregates = plan.aggregates.map(({ attribute, expr }) =>
      named(attribute.name, this.bind(expr, domain) as AggregateCall),
    );
    const hasGroup = named('has_group', TRUE);
    const groups = withExtraColumns({ kind: 'Aggregate', input, keys: domain.map(passThrough), aggregates }, [
      hasGroup,
    ]);
    const results = plan.aggregates.map(({ attribute, expr }, index) => {
      const [found, empty] = [aggregates[index].attribute, emptyValue(expr)];
      return { attribute, expr: empty === null ? found : choose(hasGroup.attribute, found, literal(expr.type, empty)) };
    });
    return withExtraColumns(join(outer(), groups, 'left', sameDomain(values, domain)), results);
  }

  private bind(expr: Expr, values: readonly Expr[]): Expr {
    return substitute(expr, new Map(this.parameters.map(({ id }, index) => [id, values[index]])));
  }

  /**
   * Pulls the correlated conditions out of a plan. Undefined if parameters occur elsewhere, or below a node such as an
   * aggregate or a limit, which a filter cannot pass.
   */
  private pullUpConditions(plan: Plan): JoinInput | undefined {
    if (!planUsesAny(plan, this.ids)) return { plan, conditions: [] };
    if (plan.kind === 'Sort') return this.pullUpConditions(plan.input);
    if (plan.kind === 'Filter') {
      const input = this.pullUpConditions(plan.input);
      const [correlated, local] = partition(conjunctsOf(plan.condition), (conjunct) => usesAny([conjunct], this.ids));
      if (!input || correlated.some((conjunct) => hasPart(conjunct, 'Subquery') || !isDeterministic(conjunct)))
        return undefined;
      return { plan: filter(input.plan, local), conditions: [...input.conditions, ...correlated] };
    }
    if (plan.kind === 'Project' && !usesAny(expressionsOf(plan), this.ids)) {
      const input = this.pullUpConditions(plan.input);
      const needed = columnUses(input?.conditions ?? []).filter(({ id }) => !this.ids.has(id));
      return input && { ...input, plan: project(input.plan, [...plan.items, ...needed.map(passThrough)]) };
    }
    if (plan.kind !== 'Join' || plan.type !== 'inner' || plan.lateral) return undefined;
    const [left, right] = [this.pullUpConditions(plan.left), this.pullUpConditions(plan.right)];
    const joined =
      left &&
      right &&
      this.pullUpConditions(filter({ ...plan, left: left.plan, right: right.plan, condition: TRUE }, [plan.condition]));
    return joined && { plan: joined.plan, conditions: [...left.conditions, ...right.conditions, ...joined.conditions] };
  }

  /**
   * If each parameter is equated with an expression of the subquery's own, those serve as the domain, which saves a
   * join.
   */
  private domainFromEqualities({ plan, conditions }: JoinInput): DomainPlan | undefined {
    const sides = conditions.flatMap((condition) =>
      isCall(condition, '=') ? [condition.args, condition.args.toReversed()] : [],
    );
    const values = this.parameters.flatMap(({ id, type }) => {
      const found = sides.find(
        ([one, other]) =>
          one.kind === 'Column' && one.id === id && !usesAny([other], this.ids) && sameType(other.type, type),
      );
      return found ? [found[1]] : [];
    });
    if (values.length < this.parameters.length) return undefined;
    const items = values.map((value, index) => named(this.parameters[index].name, value));
    const rest = conditions.map((condition) => this.bind(condition, values));
    return { plan: withExtraColumns(filter(plan, rest), items), domain: attributesOf(items) };
  }

  /** Rewrites a plan to compute its rows for every value of the parameters at once. */
  private addDomain(plan: Plan): DomainPlan {
    const pulledUp = this.pullUpConditions(plan);
    if (pulledUp) {
      const byEqualities = this.domainFromEqualities(pulledUp);
      if (byEqualities) return byEqualities;
      const { plan: values, domain } = this.newDomain();
      return {
        plan: join(
          pulledUp.plan,
          values,
          'inner',
          pulledUp.conditions.map((condition) => this.bind(condition, domain)),
        ),
        domain,
      };
    }
    switch (plan.kind) {
      case 'Join':
        return this.addDomainToJoin(plan);
      case 'Union': {
        const domain = this.parameters.map(({ name, type }) => newAttribute(name, type));
        const inputs = plan.inputs.map((input) => {
          const withDomain = this.addDomain(input);
          return withExtraColumns(
            withDomain.plan,
            domain.map((attribute, index) => ({ attribute, expr: withDomain.domain[index] })),
          );
        });
        return { plan: { ...plan, inputs, output: [...plan.output, ...domain] }, domain };
      }
      case 'Limit': {
        const [unordered, orderBy] = withOrder(plan.input);
        const { plan: input, domain } = this.addDomain(unordered);
        const [counted, number] = withRowNumber(input, { partitionBy: domain, orderBy });
        const last = Math.min(plan.offset + plan.count, 2 ** 31 - 1);
        return {
          plan: filter(counted, [
            predicate('>', number, literal(INT, plan.offset)),
            predicate('<=', number, literal(INT, last)),
          ]),
          domain,
        };
      }
      case 'Aggregate': {
        if (plan.keys.length > 0) return this.passDomainThrough(plan);
        const { plan: values, domain } = this.newDomain();
        return { plan: this.extendByAggregate(() => values, domain, plan), domain };
      }
      case 'Share':
        if (planUsesAny(plan.source, this.ids)) break;
        return this.passDomainThrough(plan);
      case 'Filter':
      case 'Project':
      case 'Window':
      case 'Sort':
      case 'Generate':
        return this.passDomainThrough(plan);
    }
    throw sqlError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED',
      'A recursive CTE cannot use columns of an outer query.',
    );
  }

  /** Adds the domain to a node's input, and then to its projection, grouping keys or window partitioning. */
  private passDomainThrough(plan: Extract<Plan, { input: Plan }>): DomainPlan {
    const { plan: input, domain } = this.addDomain(plan.input);
    const bound = mapExpressions({ ...plan, input }, (expr) => this.bind(expr, domain));
    if (bound.kind === 'Project') return { plan: project(input, [...bound.items, ...domain.map(passThrough)]), domain };
    if (bound.kind === 'Aggregate')
      return { plan: { ...bound, keys: [...bound.keys, ...domain.map(passThrough)] }, domain };
    if (bound.kind !== 'Window') return { plan: bound, domain };
    const calls = bound.calls.map(({ attribute, expr }) => ({
      attribute,
      expr: { ...expr, window: { ...expr.window, partitionBy: [...domain, ...expr.window.partitionBy] } },
    }));
    return { plan: { ...bound, calls }, domain };
  }

  private addDomainToJoin(plan: Join): DomainPlan {
    const isCorrelated = (side: Plan): boolean => planUsesAny(side, this.ids);
    const withSides = (sides: Partial<Join>, domain: readonly Attribute[]): Join =>
      mapExpressions({ ...plan, ...sides }, (expr) => this.bind(expr, domain)) as Join;
    if (!isCorrelated(plan.right) && plan.type !== 'right' && plan.type !== 'full') {
      const { plan: left, domain } = this.addDomain(plan.left);
      return { plan: withSides({ left }, domain), domain };
    }
    const right = this.addDomain(plan.right);
    if (!isCorrelated(plan.left) && (plan.type === 'inner' || plan.type === 'right'))
      return { plan: withSides({ right: right.plan }, right.domain), domain: right.domain };
    const left = this.addDomain(plan.left);
    const bound = withSides({ left: left.plan, right: right.plan }, left.domain);
    const joined = { ...bound, condition: conjunction([...sameDomain(left.domain, right.domain), bound.condition]) };
    if (plan.type !== 'full') return { plan: joined, domain: plan.type === 'right' ? right.domain : left.domain };
    const merged = left.domain.map((column, index) =>
      named(column.name, choose(predicate('isnull', column), right.domain[index], column)),
    );
    return { plan: withExtraColumns(joined, merged), domain: attributesOf(merged) };
  }
}
