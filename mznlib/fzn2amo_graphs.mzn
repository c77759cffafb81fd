include "fzn2amo_first_index.mzn";

% In these two, nodes count from 1, and the ends of a chosen edge are chosen.

% Some node is chosen, and the chosen edges, in either direction, join all chosen nodes.
predicate fzn2amo_connected(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: es,
  array [int] of var bool: ns
);

% The chosen nodes are the roots, and those to which chosen edges lead from a root.
predicate fzn2amo_dreachable(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: es,
  array [int] of var bool: ns,
  array [int] of var bool: roots
);

function array [int] of int: fzn2amo_from_one(array [int] of int: ends, set of int: nodes) =
  let { int: shift = 1 - fzn2amo_first_index(nodes) } in [node + shift | node in ends];

predicate fzn2amo_connected_graph(
  array [int] of int: from,
  array [int] of int: to,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  fzn2amo_connected(
    fzn2amo_from_one(from, index_set(ns)),
    fzn2amo_from_one(to, index_set(ns)),
    array1d(es),
    array1d(ns)
  );

predicate fzn2amo_rooted_graph(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  root in index_set(ns) /\
  fzn2amo_dreachable(
    fzn2amo_from_one(from, index_set(ns)),
    fzn2amo_from_one(to, index_set(ns)),
    array1d(es),
    array1d(ns),
    [root = node | node in index_set(ns)]
  );

% One edge enters each chosen node but the root.
predicate fzn2amo_rooted_tree(
  array [int] of int: from,
  array [int] of int: to,
  var int: root,
  array [int] of var bool: ns,
  array [int] of var bool: es
) =
  fzn2amo_rooted_graph(from, to, root, ns, es) /\
  forall (node in index_set(ns)) (
    (root = node) + sum (e in index_set(es) where to[e] = node) (es[e]) = ns[node]
  );
