// Package generate makes planning scenarios from a seed: [Network] for synthetic networks of any
// size, and [Category] for the small problems of the pipeline-planning paper.
//
// A synthetic network is built backwards from a plan. Bases are scattered on a map and joined by
// short pipelines. Each product is then routed from refineries and piers to every demand, along
// routes that are drawn at random and are seldom the cheapest. Refineries make what those routes
// take, and each link gets little more pumping rate than they need. So a plan with no penalty
// exists, while the cheap pipelines, which a better plan wants more of, fill up.
//
// All figures are invented.
package generate
