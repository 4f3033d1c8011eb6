// Package subtree keeps what one agent of a pseudo-tree knows about the cost of its subtree. It
// is the part that ADOPT, IDB-ADOPT and BnB-ADOPT share; they differ in which value they take,
// which thresholds they hand down, and how they end.
//
// Given a context, the values of its separator, an agent has for each of its own values d
//
//	LB(d) = δ(d) + Σ lb(d, child)     UB(d) = δ(d) + Σ ub(d, child)
//
// where δ sums the constraints that it evaluates. It reports the least of each to its parent. A
// child's bounds are dropped when a variable of that child's separator changes, and only then.
//
// # No message is repeated
//
// The papers' agents resend everything in every cycle, so that a message dropped for its context
// does no harm. Here each value carries a stamp that counts its changes, the newer stamp wins, and
// contexts travel down the tree as well as up. An agent drops a message or a bound only for a
// newer stamp, the sender is sure to hear of that stamp, and a new stamp makes it speak again.
//
// # Rounding
//
// Every sum is made in one order: constraints, then children. Floating-point addition never
// falls when a term rises, so lower bounds stay at or below upper bounds, and meet them exactly.
// Nothing needs a tolerance.
package subtree
