// Package model plans a week: it turns a network into agents, and has them find a plan and prove it.
//
// The model is the DCOP of Marcellino, Omar and Moura, "The Planning of the Oil Derivatives
// Transportation by Pipelines as a Distributed Constraint Optimization Problem": an agent for each
// base and each link, with a variable for each product. Search alone cannot finish on real volumes,
// so [Plan] takes the paper's lower-bound preprocessing much further:
//
//  1. Links and tanks agree on prices, in rounds between neighbours. Any prices prove a lower bound.
//  2. The relaxed flows are rounded, and each product is rerouted to its optimum: a first plan.
//  3. Agents drop the values that the prices rule out, and the named algorithm searches the rest.
//  4. Where too much is left, full links split their ranges, and each half is priced again. On a
//     large network, neighbourhoods of a few links are planned again with the others held.
//
// Every process of a run across companies executes this same code on its own agents, in lockstep.
// The result's figures come from the domain's evaluation of the plan, not from the agents.
package model
