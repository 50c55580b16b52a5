//! Where a circuit's variables stand in its diagrams.

use crate::{Bdd, Tree, Var};

/// A permutation of a circuit's variables.
pub(super) struct Order {
    /// Root first.
    variables: Vec<usize>,
    places: Vec<Var>,
    /// How many diagram variables each has: 2 where latches need one for the next step.
    stride: Var,
}

impl Order {
    pub fn new(variables: Vec<usize>, stride: Var) -> Order {
        let mut places = vec![0; variables.len()];
        variables.iter().zip(0..).for_each(|(&variable, place)| places[variable] = place);
        Order { variables, places, stride }
    }

    /// The same, but for `first` coming first.
    pub fn led_by(self, first: &[usize]) -> Order {
        let mut is_new = vec![true; self.variables.len()];
        let all = first.iter().chain(&self.variables).copied();
        let variables = all.filter(|&index| is_new.get_mut(index).is_some_and(std::mem::take));
        Order::new(variables.collect(), self.stride)
    }

    /// The order in which the diagram variables `used` come as given. One that no diagram uses yet
    /// stays behind its neighbour, or else at its end of the order.
    pub fn rearranged(&self, used: &[Var]) -> Order {
        let mut places: Vec<usize> = used.iter().map(|var| (var / self.stride) as usize).collect();
        places.dedup();
        let mut is_used = vec![false; self.variables.len()];
        places.iter().for_each(|&place| is_used[place] = true);
        let start = places.iter().min().map_or(0, |&place| place);
        let end = places.iter().max().map_or(0, |&place| place + 1);
        let with_followers = |&place: &usize| {
            let followers = is_used[place + 1..end].iter().take_while(|&&used| !used).count();
            place..=place + followers
        };
        let all =
            (0..start).chain(places.iter().flat_map(with_followers)).chain(end..is_used.len());
        Order::new(all.map(|place| self.variables[place]).collect(), self.stride)
    }

    pub fn stride(&self) -> Var {
        self.stride
    }

    pub fn into_variables(self) -> Vec<usize> {
        self.variables
    }

    /// The number of diagram variables.
    pub fn var_count(&self) -> Var {
        self.variables.len() as Var * self.stride
    }

    /// The diagram variable for a circuit's variable.
    pub fn var(&self, index: usize) -> Var {
        self.places[index] * self.stride
    }

    /// The diagram variable for a latch's value in the next step.
    pub fn next_var(&self, index: usize) -> Var {
        self.var(index) + 1
    }

    /// The circuit's variable for a diagram variable.
    pub fn index(&self, var: Var) -> usize {
        self.variables[(var / self.stride) as usize]
    }

    /// What a diagram variable of this order is in another.
    pub fn translate(&self, var: Var, other: &Order) -> Var {
        other.var(self.index(var)) + var % self.stride
    }

    /// Values for the circuit's variables that satisfy `bdd`, with false wherever there is a choice.
    pub fn model(&self, mut bdd: &Bdd) -> Option<Vec<bool>> {
        if bdd.is_false() {
            return None;
        }
        let mut values = vec![false; self.variables.len()];
        while let Tree::Node { var, low, high } = bdd.get() {
            values[self.index(*var)] = low.is_false();
            bdd = if low.is_false() { high } else { low };
        }
        Some(values)
    }
}
