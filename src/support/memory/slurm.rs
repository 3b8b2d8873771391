//! The memory that Slurm has granted a job on this node. Not every site enforces it by a cgroup.

/// In bytes, from the job's environment variables.
pub fn limit(variable: impl Fn(&str) -> Option<String>) -> Option<u64> {
    // 0 stands for all of the node's memory.
    let number = |name: &str| -> Option<u64> {
        let number = variable(name)?.trim().parse().ok()?;
        (number > 0).then_some(number)
    };
    let product = |each, count| Some(number(each)?.saturating_mul(number(count)?));
    // The grant is for every CPU that the job has here, which may be more than a task asked for.
    let for_cpus = product("SLURM_MEM_PER_CPU", "SLURM_CPUS_ON_NODE")
        .or_else(|| product("SLURM_MEM_PER_CPU", "SLURM_CPUS_PER_TASK"));
    let for_gpus = product("SLURM_MEM_PER_GPU", "SLURM_GPUS_ON_NODE");

    let grants = [number("SLURM_MEM_PER_NODE"), for_cpus, for_gpus];
    let mebibytes = grants.into_iter().flatten().min()?;
    Some(mebibytes.saturating_mul(1 << 20))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grant_is_for_the_node_or_for_each_cpu_or_gpu_on_it() {
        for (environment, mebibytes) in [
            ("", None),
            ("MEM_PER_NODE=300", Some(300)),
            ("MEM_PER_NODE=0", None),
            ("MEM_PER_CPU=100 CPUS_ON_NODE=4 CPUS_PER_TASK=3", Some(400)),
            ("MEM_PER_CPU=100 CPUS_PER_TASK=3", Some(300)),
            ("MEM_PER_CPU=100", None),
            ("MEM_PER_GPU=500 GPUS_ON_NODE=2 CPUS_ON_NODE=8", Some(1000)),
        ] {
            let variable = |name: &str| {
                let mut pairs = environment.split(' ').filter_map(|it| it.split_once('='));
                let (_, value) = pairs.find(|(key, _)| name == format!("SLURM_{key}"))?;
                Some(value.to_owned())
            };
            let expected = mebibytes.map(|mebibytes: u64| mebibytes << 20);
            assert_eq!(limit(variable), expected, "{environment}");
        }
    }
}
