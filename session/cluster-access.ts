import type { Span } from '../core/errors.js';
import type { Field, Nullability } from '../core/types.js';
import type { Pinned, Relation } from '../parser/ast.js';
import type { Caller } from './file-opener.js';
import type { Table } from './table.js';

/** What the names in a query mean at one moment. A view's object is another once the view has been replaced. */
export type Names = Pick<Pinned, 'database' | 'views'>;

/** What a request has of the cluster that it runs on. */
export interface ClusterAccess {
  /** As they were when the request was made. */
  readonly names: Names;
  /** Whether tsql's analyzer follows all of the session's settings. */
  readonly isLikeLocal: boolean;
  /** Asks Spark, and so suspends. */
  columnsOf(relation: Relation, caller: Caller): readonly (Field & Readonly<{ nulls: Nullability }>)[];
  rowsOf(relation: Relation, caller: Caller): Promise<Table>;
  rowsOfText(text: Span, parameters: Pinned['parameters'], caller: Caller): Promise<Table>;
  /** To be called once Spark has looked up the names of the request's last query. */
  readonly onResolved?: () => void;
}
