use solverforge::cvrp::{ProblemData, VrpSolution};
use solverforge::prelude::*;
use solverforge::SolverConfig;

use super::Route;

#[planning_solution(constraints = "constraints", config = "configure", solver_toml = "../../solver.toml")]
pub struct Plan {
    #[planning_list_element_collection(owner = "routes")]
    pub customers: Vec<usize>,

    #[planning_entity_collection]
    pub routes: Vec<Route>,

    #[planning_score]
    pub score: Option<HardSoftScore>,

    pub seconds: u64,
    pub seed: u64,
}

impl VrpSolution for Plan {
    fn vehicle_data(&self, _vehicle: usize) -> Option<&ProblemData> {
        crate::DATA.get()
    }

    fn vehicle_visits(&self, vehicle: usize) -> &[usize] {
        &self.routes[vehicle].visits
    }

    fn vehicle_visits_mut(&mut self, vehicle: usize) -> &mut Vec<usize> {
        &mut self.routes[vehicle].visits
    }

    fn vehicle_count(&self) -> usize {
        self.routes.len()
    }
}

/// No move takes a customer out of the plan, so no constraint spends time on looking for one that is missing.
fn constraints() -> impl ConstraintSet<Plan, HardSoftScore> {
    let routes = ConstraintFactory::<Plan, HardSoftScore>::new().for_each(Plan::routes());
    (routes.penalize(hard_weight(|route: &Route| route.penalty())).named("overload and length"),)
}

fn configure(plan: &Plan, config: SolverConfig) -> SolverConfig {
    config.with_termination_seconds(plan.seconds).with_random_seed(plan.seed)
}
