//! One bounded search, with a count of the work that the checker will spend on repeating it.
//! `docs/rules/search.md` gives the order of the search, on which that count depends.

use std::cmp::Ordering;

use crate::solve::domination::program::Sight;

/// A column, with its cost and the number of unseen targets that it sees.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub column: usize,
    pub cost: u64,
    pub gain: u64,
}

pub enum Halt {
    /// These columns see every target, within the budget.
    Seen(Vec<usize>),
    TooLong,
}

pub struct Trial {
    /// For each 64 targets and each column, which of them the column sees.
    blocks: Vec<Vec<u64>>,
    cheapest: u64,
    /// Those of the first state, best first.
    pub candidates: Vec<Candidate>,
    targets: u64,
    budget: u64,
    pub work: usize,
    most_work: usize,
    /// Lists that earlier states are done with.
    spare: Vec<Lists>,
}

#[derive(Default)]
struct Lists {
    /// The blocks of a state's candidates.
    packed: Vec<u64>,
    /// The rest are about the state that follows a robot.
    gains: Vec<u32>,
    unseen: Vec<u64>,
    next: Vec<Candidate>,
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Candidate {
    /// The one that gains more for its cost comes first.
    fn rank(&self, other: &Candidate) -> Ordering {
        product(other.gain, self.cost).cmp(&product(self.gain, other.cost))
    }
}

/// Whether the gains of the best candidates, the last bought in part, could add up to `wanted`.
pub fn could_reach(ranked: &[Candidate], mut budget: u64, mut wanted: u64) -> bool {
    for next in ranked {
        if product(next.gain, budget.min(next.cost)) >= product(wanted, next.cost) {
            return true;
        }
        let Some(rest) = budget.checked_sub(next.cost) else { break };
        (budget, wanted) = (rest, wanted - next.gain);
    }
    false
}

impl Trial {
    /// For seeing `targets` from the free columns.
    pub fn new(
        sight: &Sight,
        costs: &[u64],
        is_free: &[bool],
        targets: &[usize],
        budget: u64,
    ) -> Trial {
        let block = |targets: &[usize]| {
            let mut block = vec![0; costs.len()];
            for (bit, &target) in targets.iter().enumerate() {
                let mask = 1u64 << bit;
                sight.positions_of[target].iter().for_each(|&column| block[column] |= mask);
            }
            block
        };
        let blocks: Vec<Vec<u64>> = targets.chunks(64).map(block).collect();
        let gain =
            |column: usize| blocks.iter().map(|block| u64::from(block[column].count_ones())).sum();
        let mut candidates: Vec<Candidate> = (0..costs.len())
            .filter(|&column| is_free[column] && costs[column] <= budget)
            .map(|column| Candidate { column, cost: costs[column], gain: gain(column) })
            .filter(|candidate| candidate.gain > 0)
            .collect();
        candidates.sort_by(Candidate::rank);
        Trial {
            work: 80 * costs.len(),
            cheapest: candidates.iter().map(|candidate| candidate.cost).min().unwrap_or(1),
            blocks,
            candidates,
            targets: targets.len() as u64,
            budget,
            most_work: 0,
            spare: Vec::new(),
        }
    }

    /// Succeeds if the targets cannot all be seen.
    pub fn run(&mut self, most_work: usize) -> Result<(), Halt> {
        self.most_work = most_work;
        let (candidates, unseen) = (self.candidates.clone(), vec![u64::MAX; self.blocks.len()]);
        self.branch(&candidates, &unseen, self.targets, self.budget)
    }

    fn branch(
        &mut self,
        ranked: &[Candidate],
        unseen: &[u64],
        wanted: u64,
        budget: u64,
    ) -> Result<(), Halt> {
        let (mut lists, count, width) =
            (self.spare.pop().unwrap_or_default(), ranked.len(), unseen.len());
        lists.packed.clear();
        for block in &self.blocks {
            lists.packed.extend(ranked.iter().map(|candidate| block[candidate.column]));
        }
        let bounding = 8 * count.min((budget / self.cheapest) as usize);
        self.work += (count + 1) * (10 * (count + 1).ilog2() as usize + 4 * width) + bounding + 40;
        for (index, taken) in ranked.iter().enumerate() {
            if !could_reach(&ranked[index..], budget, wanted) {
                break;
            }
            if taken.gain == wanted {
                return Err(Halt::Seen(vec![taken.column]));
            }
            let (wanted, budget) = (wanted - taken.gain, budget - taken.cost);
            lists.unseen.clear();
            let own = lists.packed[index..].iter().step_by(count);
            lists.unseen.extend(unseen.iter().zip(own).map(|(a, b)| a & !b));
            self.work += bounding;
            let is_open = self.shortlist(ranked, index + 1, [wanted, budget], &mut lists);
            if self.work > self.most_work {
                return Err(Halt::TooLong);
            }
            match is_open.then(|| self.branch(&lists.next, &lists.unseen, wanted, budget)) {
                Some(Err(Halt::Seen(set))) => {
                    return Err(Halt::Seen([set, vec![taken.column]].concat()));
                }
                other => other.unwrap_or(Ok(()))?,
            }
        }
        self.spare.push(lists);
        Ok(())
    }

    /// Lists the candidates from `first` on that may still be of use, with their new gains. False if
    /// none gains enough.
    fn shortlist(
        &mut self,
        ranked: &[Candidate],
        first: usize,
        [wanted, budget]: [u64; 2],
        Lists { packed, gains, unseen, next }: &mut Lists,
    ) -> bool {
        let (cheapest, rest) = (self.cheapest, budget.checked_sub(self.cheapest));
        let is_useful = |gain: u64, cost: u64| {
            let elsewhere = product(rest.unwrap_or(0), gain);
            let elsewhere = if cost > 1 { elsewhere.div_ceil(cost.into()) } else { elsewhere };
            let own = u128::from(wanted).saturating_sub(elsewhere) as u64;
            move |one: &Candidate| product(one.gain, cheapest) >= product(own, one.cost)
        };
        let later = &ranked[first..];
        let leader = later.first().filter(|_| rest.is_some());
        let promising = leader.map_or(0, |it| later.partition_point(is_useful(it.gain, it.cost)));
        self.work += (promising + 4) * (3 * unseen.len() + 2) + 120;
        gains.clear();
        gains.resize(promising, 0);
        for (block, mask) in packed.chunks(ranked.len()).zip(&*unseen) {
            let pairs = gains.iter_mut().zip(&block[first..]);
            pairs.for_each(|(gain, word)| *gain = gain.wrapping_add((word & mask).count_ones()));
        }
        let greatest = gains.iter().copied().max().map_or(0, u64::from);
        if product(greatest, budget) < product(wanted, cheapest) {
            return false;
        }
        self.work += 24 * (promising + 4);
        let is_useful = is_useful(greatest, cheapest);
        let fresh =
            later.iter().zip(&*gains).map(|(old, &gain)| Candidate { gain: gain.into(), ..*old });
        next.clear();
        next.extend(fresh.filter(|one| is_useful(one) && one.gain > 0 && one.cost <= budget));
        next.sort_by(Candidate::rank);
        true
    }
}
