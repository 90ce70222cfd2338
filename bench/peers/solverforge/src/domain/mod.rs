solverforge::planning_model! {
    root = "src/domain";

    mod plan;
    mod route;

    pub use plan::Plan;
    pub use route::Route;
}
