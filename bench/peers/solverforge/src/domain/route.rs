use solverforge::prelude::*;

#[planning_entity]
pub struct Route {
    #[planning_id]
    pub id: usize,

    // The stock savings hooks let construction overload a route. Those for routes do not.
    #[planning_list_variable(
        element_collection = "customers",
        solution_trait = "solverforge::cvrp::VrpSolution",
        distance_meter = "solverforge::cvrp::MatrixDistanceMeter",
        intra_distance_meter = "solverforge::cvrp::MatrixIntraDistanceMeter",
        route_hooks = "solverforge::cvrp::route_hooks",
        savings_hooks = "solverforge::cvrp::route_hooks",
        savings_metric_class_fn = "solverforge::cvrp::savings_metric_class"
    )]
    pub visits: Vec<usize>,
}

impl Route {
    /// Its overload, then its length.
    pub fn penalty(&self) -> HardSoftScore {
        let data = crate::DATA.wait();
        let (mut load, mut length, mut last) = (0, 0, data.depot);
        for &node in &self.visits {
            load += i64::from(data.demands[node]);
            length += data.distance_matrix[last][node];
            last = node;
        }
        HardSoftScore::of((load - data.capacity).max(0), length + data.distance_matrix[last][data.depot])
    }
}
