// Package discsp holds what the distributed satisfaction algorithms share.
//
// In a satisfaction problem every cost is zero or forbidden. An agent keeps a [View]: the last
// value that it heard from each agent it has met. A [Nogood] is a set of values that no solution
// contains. The backtracking algorithms keep a [Store], which has one nogood for each value ruled
// out; when no value is left, their union is a nogood over higher agents alone, and is sent up.
// The empty nogood proves that there is no solution.
//
// Values carry stamps that count their agent's changes, so news may come by any route: of two
// reports on one agent, the one with the larger stamp is the newer.
package discsp
