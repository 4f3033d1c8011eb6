// Package domain describes a week on a pipeline network, and what any plan for it costs.
//
// A [Scenario] holds the planner's tables, in m³, hours and money. [Scenario.Network] checks
// them and restates them in whole lots: a [Lane] is one product on one link, and a [Tank] is
// one product at one base. A plan is a signed number of lots for each lane, and
// [Network.Evaluate] is the one function that turns those numbers into stocks, occupations,
// costs and penalties:
//
//	objective = Σ tariff × lot × |lots|
//	          + balance weight    × Σ deviation²
//	          + occupation weight × Σ max(0, occupation − limit)
//	          + shortage weight   × Σ shortage
//
// The package knows no solver and no file format.
package domain
