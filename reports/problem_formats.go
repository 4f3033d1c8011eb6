package reports

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

func writeYAML(w *bufio.Writer, p *dcop.Problem, tables []costTable) error {
	if p.Limit != nil {
		return errors.New("pyDCOP's YAML cannot state a limit on the objective")
	} else if err := checkNames(p); err != nil {
		return err
	}
	agents, hosted, sizes := membership(p)
	fmt.Fprintf(w, "name: %q\nobjective: %s\n\ndomains:\n", problemName(p), map[bool]string{false: "min", true: "max"}[p.Maximize])
	for _, size := range sizes {
		fmt.Fprintf(w, "  d%d:\n    values: [0 .. %d]\n", size, size-1)
	}
	w.WriteString("\nvariables:\n")
	for _, v := range p.Variables {
		fmt.Fprintf(w, "  %s:\n    domain: d%d\n", v.Name, v.Size)
	}
	w.WriteString("\nconstraints:\n")
	for i, c := range p.Constraints {
		t := &tables[i]
		if len(c.Scope) == 0 {
			fmt.Fprintf(w, "  c%d:\n    type: intention\n    function: float('%s')\n", i, costText(t.fallback, "inf"))
			continue
		}
		fmt.Fprintf(w, "  c%d:\n    type: extensional\n    variables: [%s]\n    default: %s\n    values:", i, strings.Join(scopeNames(p, c), ", "), costText(t.fallback, ".inf"))
		for _, cost := range t.costs {
			fmt.Fprintf(w, "\n      %s: '%s'", costText(cost, ".inf"), strings.Join(t.tuples[cost], " | "))
		}
		if t.count == 0 {
			w.WriteString(" {}")
		}
		w.WriteString("\n")
	}
	w.WriteString("\nagents:\n")
	for _, agent := range agents {
		fmt.Fprintf(w, "  %s: {}\n", agent)
	}
	w.WriteString("\ndistribution_hints:\n  must_host:\n")
	for _, agent := range agents {
		fmt.Fprintf(w, "    %s: [%s]\n", agent, strings.Join(hosted[agent], ", "))
	}
	return nil
}

func writeXCSP(w *bufio.Writer, p *dcop.Problem, tables []costTable) error {
	hard, negative, arity := !p.Scored, false, 0
	for i := range tables {
		arity = max(arity, len(p.Constraints[i].Scope))
		for _, cost := range tables[i].allCosts() {
			hard, negative = hard && (cost == 0 || math.IsInf(cost, 0)), negative || cost < 0
		}
	}
	limit := ""
	if p.Limit != nil {
		if limit = fmt.Sprintf(` maximalCost="%s"`, costText(*p.Limit, "infinity")); p.Maximize || negative {
			return errors.New("XCSP can state a limit on the objective only when minimising costs that are not negative")
		}
	}
	if err := checkNames(p); err != nil {
		return err
	}
	agents, _, sizes := membership(p)
	fmt.Fprintf(w, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<instance>\n  <presentation name=%q maxConstraintArity=\"%d\" maximize=\"%t\" format=\"XCSP 2.1_FRODO\"/>\n", problemName(p), arity, p.Maximize)
	section := func(name, attributes string, count int, item func(i int) string) {
		fmt.Fprintf(w, "  <%s nb%s=\"%d\"%s>\n", name, strings.ToUpper(name[:1])+name[1:], count, attributes)
		for i := range count {
			fmt.Fprintf(w, "    %s\n", item(i))
		}
		fmt.Fprintf(w, "  </%s>\n", name)
	}
	section("agents", "", len(agents), func(i int) string { return fmt.Sprintf("<agent name=%q/>", agents[i]) })
	section("domains", "", len(sizes), func(i int) string {
		return fmt.Sprintf(`<domain name="d%d" nbValues="%d">0..%d</domain>`, sizes[i], sizes[i], sizes[i]-1)
	})
	section("variables", "", len(p.Variables), func(i int) string {
		v := p.Variables[i]
		return fmt.Sprintf(`<variable name=%q domain="d%d" agent=%q/>`, v.Name, v.Size, agentOf(v))
	})
	var relations []string
	numbers, relationOf := map[string]int{}, make([]int, len(tables))
	for i := range tables {
		text := xcspRelation(&tables[i], len(p.Constraints[i].Scope), hard)
		if _, ok := numbers[text]; !ok {
			numbers[text], relations = len(relations), append(relations, text)
		}
		relationOf[i] = numbers[text]
	}
	section("relations", "", len(relations), func(i int) string { return fmt.Sprintf(`<relation name="r%d" %s</relation>`, i, relations[i]) })
	section("constraints", limit, len(tables), func(i int) string {
		c := p.Constraints[i]
		return fmt.Sprintf(`<constraint name="c%d" arity="%d" scope=%q reference="r%d"/>`, i, len(c.Scope), strings.Join(scopeNames(p, c), " "), relationOf[i])
	})
	w.WriteString("</instance>\n")
	return nil
}

// xcspRelation is a relation's tag after its name, and its tuples.
func xcspRelation(t *costTable, arity int, hard bool) string {
	semantics := fmt.Sprintf(`"soft" defaultCost=%q`, costText(t.fallback, "infinity"))
	if hard && t.fallback == 0 {
		semantics = `"conflicts"`
	} else if hard {
		semantics = `"supports"`
	}
	groups := make([]string, len(t.costs))
	for i, cost := range t.costs {
		if groups[i] = strings.Join(t.tuples[cost], "|"); !hard {
			groups[i] = costText(cost, "infinity") + ":" + groups[i]
		}
	}
	return fmt.Sprintf(`arity="%d" nbTuples="%d" semantics=%s>%s`, arity, t.count, semantics, strings.Join(groups, "|"))
}

func writeWCSP(w *bufio.Writer, p *dcop.Problem, tables []costTable) error {
	if p.Maximize {
		return errors.New("WCSP cannot state a problem that maximises; use yaml or xcsp")
	}
	bound := 1.0 // above every allowed total, so that it can stand for a forbidden cost
	for i := range tables {
		costs := slices.DeleteFunc(tables[i].allCosts(), func(cost float64) bool { return math.IsInf(cost, 1) })
		if slices.ContainsFunc(costs, func(cost float64) bool { return cost < 0 || cost != math.Trunc(cost) }) {
			return errors.New("WCSP cannot state negative or fractional costs; use yaml or xcsp")
		}
		bound += slices.Max(append(costs, 0))
	}
	if p.Limit != nil {
		bound = max(0, min(bound, math.Ceil(*p.Limit)))
	}
	if bound > 1<<53 {
		return errors.New("the costs add up to more than 2^53, so WCSP's upper bound would not be exact; use yaml or xcsp")
	}
	sizes, largest := make([]string, len(p.Variables)), 0
	for i, v := range p.Variables {
		sizes[i], largest = fmt.Sprint(v.Size), max(largest, v.Size)
	}
	fmt.Fprintf(w, "%s %d %d %d %.0f\n%s\n", problemName(p), len(p.Variables), largest, len(tables), bound, strings.Join(sizes, " "))
	for i, c := range p.Constraints {
		t := &tables[i]
		fmt.Fprint(w, len(c.Scope))
		for _, v := range c.Scope {
			fmt.Fprint(w, " ", v)
		}
		fmt.Fprintf(w, " %.0f %d\n", min(t.fallback, bound), t.count)
		for _, cost := range t.costs {
			for _, tuple := range t.tuples[cost] {
				fmt.Fprintf(w, "%s %.0f\n", tuple, min(cost, bound))
			}
		}
	}
	return nil
}
