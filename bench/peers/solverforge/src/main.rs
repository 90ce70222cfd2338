//! SolverForge on a problem of capacities alone. It is run, and answers, as the drivers in Python do: see driver.py.

mod domain;

use std::{env, error::Error, fs, path::Path, sync::OnceLock, time::Instant};

use domain::{Plan, Route};
use serde_json::{json, Value};
use solverforge::{cvrp::ProblemData, SolverEvent, SolverManager};

static DATA: OnceLock<ProblemData> = OnceLock::new();
static MANAGER: SolverManager<Plan> = SolverManager::new();

fn read(folder: &Path) -> Result<ProblemData, Box<dyn Error>> {
    let problem: Value = serde_json::from_slice(&fs::read(folder.join("problem.json"))?)?;
    let whole = |value: &Value| value.as_i64().ok_or(format!("expected a whole number, found {value}"));
    let mut demands = vec![0];
    for visit in problem["visits"].as_array().ok_or("expected visits")? {
        demands.push(whole(&visit["demand"])?.try_into()?);
    }
    let size = demands.len();
    let bytes = fs::read(folder.join("distances.bin"))?;
    let legs: Vec<i64> = bytes.as_chunks().0.iter().map(|&leg| f64::from_ne_bytes(leg) as i64).collect();
    let distances: Vec<Vec<i64>> = legs.chunks(size).map(<[i64]>::to_vec).collect();
    Ok(ProblemData {
        capacity: whole(&problem["fleet"][0]["capacity"])?,
        depot: 0,
        demands,
        travel_times: distances.clone(),
        distance_matrix: distances,
        time_windows: vec![(0, i64::MAX); size],
        service_durations: vec![0; size],
        vehicle_departure_time: 0,
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let folder = Path::new(&arguments[1]);
    let data = read(folder)?;
    let customers: Vec<usize> = (1..data.demands.len()).collect();
    DATA.get_or_init(|| data);
    let plan = Plan {
        routes: (0..customers.len()).map(|id| Route { id, visits: Vec::new() }).collect(),
        customers,
        score: None,
        // Its limit is in whole seconds.
        seconds: arguments[2].parse::<f64>()?.ceil() as u64,
        seed: arguments[3].parse()?,
    };

    let started_at = Instant::now();
    let (_, mut events) = MANAGER.solve(plan)?;
    let mut trace = Vec::new();
    let best = loop {
        match events.blocking_recv().ok_or("the solver ended without a result")? {
            SolverEvent::Completed { solution, .. } => break solution,
            SolverEvent::Failed { error, .. } => return Err(error.into()),
            SolverEvent::BestSolution { solution, .. } => {
                let served: usize = solution.routes.iter().map(|route| route.visits.len()).sum();
                if let Some(score) = solution.score.filter(|it| it.hard() == 0 && served == solution.customers.len()) {
                    trace.push((started_at.elapsed().as_secs_f64(), -score.soft()));
                }
            }
            _ => {}
        }
    };
    let routes: Vec<_> = (1..).zip(best.routes.iter().map(|route| &route.visits).filter(|it| !it.is_empty())).collect();
    let answer = json!({ "plan": routes, "seconds": started_at.elapsed().as_secs_f64(), "trace": trace });
    Ok(fs::write(folder.join("answer.json"), answer.to_string())?)
}
