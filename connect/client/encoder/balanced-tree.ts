/**
 * Combines operands pairwise, in their order, into a tree of logarithmic depth. It is for associative operators, a long
 * chain of which would nest deeper than protobuf allows.
 */
export function balancedTree<T>(operands: readonly T[], combine: (left: T, right: T) => T): T {
  if (operands.length === 1) return operands[0];
  const middle = Math.ceil(operands.length / 2);
  return combine(balancedTree(operands.slice(0, middle), combine), balancedTree(operands.slice(middle), combine));
}
