package solver_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
)

// Three teams each choose a day for a shutdown. No two may share a day, and each would rather go early.
func Example() {
	days := []any{"Monday", "Tuesday", "Wednesday"}
	problem := &dcop.Problem{}
	for team, name := range []string{"north", "south", "port"} {
		problem.Variables = append(problem.Variables, dcop.Variable{Name: name, Size: len(days), Labels: days})
		costPerDay := []float64{10, 40, 25}[team]
		problem.Constraints = append(problem.Constraints, dcop.Constraint{
			Scope: []int{team},
			Cost:  func(day []int) float64 { return costPerDay * float64(day[0]) },
		})
		for other := range team {
			problem.Constraints = append(problem.Constraints, dcop.Constraint{
				Scope: []int{other, team},
				Cost: func(day []int) float64 {
					if day[0] == day[1] {
						return math.Inf(1)
					}
					return 0
				},
			})
		}
	}

	result, err := solver.Solve(context.Background(), problem, solver.Options{Algorithm: "sbb"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	for v, variable := range problem.Variables {
		fmt.Println(variable.Name, variable.Labels[result.Assignment[v]])
	}
	// Output:
	// optimal 45
	// north Wednesday
	// south Monday
	// port Tuesday
}
