package bench

// Preset is a paper's main experiment, in the words of the command line.
type Preset struct {
	Name, Title string
	Algorithms  []string
	Shared      map[string]string // settings of every algorithm
	Measures    string            // blank for [DefaultMeasures]
	Geometric   bool
	Comparisons []Comparison

	Reduced Size // a minute or so of processor time at most
	Paper   Size // as far as the paper states it
}

// Size is how much of a preset to run. No preset has a time limit, so its counts are the same on every machine.
type Size struct {
	Sweeps           []string
	Instances, Seeds int
	MaxCycles        int64
}

const (
	weighted   = "coloring --connected --all-pairs "
	plain      = "coloring --connected --max-cost 1 "
	maxDisCSP  = "max-discsp --variables 10 --values 10 --density 0.7 --tightness "
	discsp20   = "discsp --variables 20 --values 10 "
	discsp30   = "discsp --variables 30 --values 10 "
	solvable   = "coloring --solvable --connected --vertices 15,30,45,60,75,90 --density "
	categories = "category --category 1,2,3,4,5,6,7"
	placements = "placement --servers 5,6,7,8,9 --services 5,6,7,8,9"
	trees      = "max-discsp --connected --variables 30 --values 3 --density 0.0667 --tightness 0.2,0.35,0.5,0.65,0.8"
	classes    = "clustered --class 1,2,3,4,5"
	sizes      = " --variables 5,10,15,20"

	manyCycles = 100_000_000
)

var rewardGraphs = []string{"rewards --graph ring" + sizes, "rewards --graph star" + sizes, "rewards --graph binary-tree" + sizes}

// Presets has one for each paper. docs/experiments.md gives their results.
var Presets = []Preset{{
	Name: "pipeline", Title: "SBB and ADOPT on the pipeline paper's seven categories",
	Algorithms: []string{
		"sbb:structure=chain,label=SBB",
		"sbb:structure=chain,values=increasing,label=SBB increasing",
		"adopt:structure=chain,values=increasing,label=ADOPT chain increasing",
		"adopt:structure=chain,label=ADOPT chain",
		"adopt:order=degree,label=ADOPT tree degree",
		"adopt:label=ADOPT tree",
		"adopt:order=small-tree,label=ADOPT small tree",
		"adopt:order=small-tree,preprocess=paper,label=ADOPT small tree preprocessed",
	},
	Shared: map[string]string{"preprocess": "none", "gap": "0", "order": "domain"}, Geometric: true,
	Comparisons: []Comparison{{"ADOPT chain", "SBB"}, {"ADOPT chain", "ADOPT chain increasing"}, {"SBB", "SBB increasing"},
		{"ADOPT tree", "ADOPT chain"}, {"ADOPT tree", "ADOPT tree degree"},
		{"ADOPT small tree", "ADOPT tree"}, {"ADOPT small tree preprocessed", "ADOPT small tree"}},
	Reduced: Size{[]string{categories}, 5, 1, 100_000},
	Paper:   Size{[]string{categories}, 5, 1, manyCycles},
}, {
	Name: "idb-adopt", Title: "IDB-ADOPT and ADOPT on weighted colouring, as costs spread",
	Algorithms: []string{"adopt:heuristic=dp2", "idb-adopt", "idb-adopt:heuristic=none", "bnb-adopt"},
	Reduced:    Size{[]string{weighted + "--vertices 10 --max-cost 3,10,100,1000,10000"}, 100, 1, 1_000_000},
	Paper:      Size{[]string{weighted + "--vertices 10 --max-cost 3,10,25,50,100,1000,10000", weighted + "--vertices 5,6,7,8,9,10 --max-cost 10000"}, 500, 1, manyCycles},
}, {
	Name: "adopt-ng", Title: "ADOPT-ng's five variants and ADOPT on colouring",
	Algorithms: []string{"adopt", "adopt-ng:variant=pon,label=pon", "adopt-ng:variant=aos,label=aos", "adopt-ng:variant=Aos,label=Aos",
		"adopt-ng:variant=dos,label=dos", "adopt-ng:variant=Dos,label=Dos"},
	Reduced: Size{[]string{plain + "--density 2 --vertices 8,12,16,20,25,30", plain + "--density 3 --vertices 8,10,12,14,16"}, 25, 1, 1_000_000},
	Paper:   Size{[]string{plain + "--density 2 --vertices 8,10,12,14,16,18,20,25,30,40", plain + "--density 3 --vertices 8,10,12,14,16,18,20,25,30,40"}, 25, 1, manyCycles},
}, {
	Name: "afb-bj", Title: "AFB, AFB-minC and AFB-BJ on Max-DisCSP",
	Algorithms: []string{"afb", "afb-minc", "afb-bj"}, Shared: map[string]string{"order": "input"},
	Comparisons: []Comparison{{"afb-minc", "afb"}, {"afb-bj", "afb-minc"}},
	Reduced:     Size{[]string{maxDisCSP + "0.5,0.7,0.8,0.9,0.94,0.98"}, 5, 1, manyCycles},
	Paper:       Size{[]string{maxDisCSP + "0.4,0.5,0.6,0.7,0.8,0.9,0.92,0.94,0.96,0.98"}, 50, 1, manyCycles},
}, {
	Name: "ncbb", Title: "NCBB and ADOPT on weighted colouring",
	Algorithms: []string{"adopt:heuristic=dp2", "ncbb"},
	Reduced:    Size{[]string{weighted + "--max-cost 100 --density 2 --vertices 8,10,12,14", plain + "--density 2 --vertices 10,15,20,25"}, 25, 1, 1_000_000},
	Paper:      Size{[]string{weighted + "--max-cost 100 --density 2 --vertices 8,10,12,14,16,18,20", weighted + "--max-cost 100 --density 3 --vertices 8,10,12,14"}, 25, 1, manyCycles},
}, {
	Name: "h-dpop", Title: "H-DPOP and DPOP on service placement",
	Algorithms: []string{"dpop", "h-dpop"}, Measures: "largest-message",
	Reduced: Size{[]string{placements}, 2, 1, manyCycles},
	Paper:   Size{[]string{placements, "placement --servers 5,5,6,6,7,8 --services 10,15,10,12,11,10"}, 2, 1, manyCycles},
}, {
	Name: "k-optimality", Title: "Local search and its guarantee on rings, stars and binary trees",
	Algorithms: []string{"dpop", "mgm", "mgm2", "dsa"}, Measures: "relative,guarantee,cycles", Comparisons: []Comparison{},
	Reduced: Size{rewardGraphs, 50, 1, 1_000_000},
	Paper:   Size{rewardGraphs, 50, 1, 1_000_000},
}, {
	Name: "pseudotree-ordering", Title: "ADOPT on a depth-first tree and on the decentralised order",
	Algorithms: []string{"adopt:order=degree,label=depth-first", "adopt:order=decentralised,label=decentralised"}, Measures: "depth,cycles,messages",
	Reduced: Size{[]string{trees}, 100, 1, 1_000_000},
	Paper:   Size{[]string{trees}, 100, 1, 1_000_000},
}, {
	Name: "abt-do", Title: "ABT and ABT_DO's three heuristics on random DisCSP",
	Algorithms: []string{"abt", "abt-do:heuristic=random,label=random", "abt-do:heuristic=domain,label=domain", "abt-do:heuristic=nogood,label=nogood"},
	Shared:     map[string]string{"order": "input"},
	Reduced:    Size{[]string{discsp20 + "--density 0.4 --tightness 0.3,0.4,0.45,0.5,0.6,0.7"}, 30, 1, manyCycles},
	Paper: Size{[]string{discsp20 + "--density 0.4 --tightness 0.1,0.2,0.3,0.4,0.45,0.5,0.6,0.7,0.8,0.9",
		discsp20 + "--density 0.7 --tightness 0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9"}, 50, 1, manyCycles},
}, {
	Name: "delegation", Title: "IDIBT/CBJ and ABT-Hyb, with and without delegation, on random DisCSP",
	Algorithms: []string{"scbj", "scbj:nogoods=on", "idibt-cbj", "idibt-cbj:delegation=on", "idibt-cbj:delegation=on,hold=all", "abt-hyb", "abt-hyb:delegation=on"},
	Shared:     map[string]string{"order": "input"},
	Comparisons: []Comparison{{"idibt-cbj:delegation=on", "idibt-cbj"}, {"idibt-cbj:delegation=on,hold=all", "idibt-cbj"},
		{"abt-hyb:delegation=on", "abt-hyb"}},
	Reduced: Size{[]string{discsp30 + "--density 0.3 --tightness 0.3,0.4,0.45,0.5,0.6"}, 10, 1, manyCycles},
	Paper: Size{[]string{discsp30 + "--density 0.3 --tightness 0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9",
		discsp30 + "--density 0.5 --tightness 0.1,0.2,0.27,0.3,0.4,0.5,0.6,0.7,0.8,0.9"}, 30, 1, manyCycles},
}, {
	Name: "apo", Title: "APO and AWC on solvable 3-colouring",
	Algorithms: []string{"awc", "apo"},
	Reduced:    Size{[]string{solvable + "2", solvable + "2.7"}, 10, 10, 1000},
	Paper:      Size{[]string{solvable + "2", solvable + "2.7"}, 10, 10, 1000},
}, {
	Name: "dischoco", Title: "ABT on DisChoco's five classes, with and without delay",
	Algorithms: []string{"abt", "abt:delay=5"}, Measures: "nccc,enccc,owner-messages",
	Reduced: Size{[]string{classes}, 30, 1, manyCycles},
	Paper:   Size{[]string{classes}, 100, 1, manyCycles},
}}
