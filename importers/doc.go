// Package importers turns files into values.
//
// [ReadScenario] reads a planner's workbooks and CSV files, as layers, into a valid scenario. It takes
// them as they are really saved, with titles, units, formulas and either decimal mark, and refuses
// what has two readings. [WriteTemplate] and [ScenarioCSV] write files that it reads back.
// [ReadProblem] reads the generic problems of DCOP research.
//
// An error that is the input's fault is an [ErrInput], and names its place and its cause.
package importers
