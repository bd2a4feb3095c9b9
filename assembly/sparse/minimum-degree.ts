// The approximate minimum degree ordering of Amestoy, Davis and Duff (1996).
//
// Eliminating a variable turns it into an element: the clique of its neighbours, which absorbs the elements it touched.
// So the graph never grows. Variables with the same neighbours are merged and eliminated together.
import { getInt, setInt } from '../access';
import { fillInts, intAt } from './integers';

const NONE = -1;


@unmanaged
class Node {
  /** A variable's elements and then its variables; or an element's variables. */
  list: usize;
  length: i32;
  elements: i32;
  /** How many variables this one stands for; 0 once it is merged or eliminated. */
  weight: i32;
  /** A bound on the weight of a variable's neighbours; an element's own weight, or 0 once it is absorbed. */
  degree: i32;
  /** The last pivot that reached this node. */
  pivot: i32;
  /** For an element reached by the pivot: its weight outside the pivot's clique. */
  outside: i32;
  /** Links among the variables of one degree, or of one hash. */
  next: i32;
  previous: i32;
  hash: i32;
  /** The last variable whose list was found to hold this node. */
  seenBy: i32;
  /** A ring of the variables merged into this one. */
  member: i32;
  /** The next element in the pool. */
  later: i32;
}

/** 64 bytes a node. */
const NODE_BITS = 6;


@unmanaged
class Graph {
  nodes: usize;
  size: i32;
  /** The first variable of each degree, and of each hash. */
  byDegree: usize;
  byHash: usize;
  lowestDegree: i32;
  /** The weight still to eliminate. */
  remaining: i32;
  /** Elements' lists follow each other in a pool. */
  pool: usize;
  poolEnd: usize;
  free: usize;
  firstElement: i32;
  lastElement: i32;
}


@inline
function nodeAt(graph: Graph, index: i32): Node {
  return changetype<Node>(graph.nodes + ((<usize>index) << NODE_BITS));
}


@inline
function enlist(graph: Graph, index: i32): void {
  const node = nodeAt(graph, index);
  node.previous = NONE;
  node.next = getInt(graph.byDegree, node.degree);
  if (node.next != NONE) nodeAt(graph, node.next).previous = index;
  setInt(graph.byDegree, node.degree, index);
  graph.lowestDegree = min(graph.lowestDegree, node.degree);
}


@inline
function delist(graph: Graph, node: Node): void {
  if (node.next != NONE) nodeAt(graph, node.next).previous = node.previous;
  if (node.previous != NONE) nodeAt(graph, node.previous).next = node.next;
  else setInt(graph.byDegree, node.degree, node.next);
}

/** Joins the rings of members. */
@inline
function merge(into: Node, other: Node): void {
  const member = into.member;
  into.member = other.member;
  other.member = member;
  other.weight = 0;
}

/** Closes the gaps that absorbed elements left in the pool. */
function compactPool(graph: Graph): void {
  let index = graph.firstElement;
  graph.free = graph.pool;
  graph.firstElement = graph.lastElement = NONE;
  while (index != NONE) {
    const element = nodeAt(graph, index);
    const later = element.later;
    if (element.degree > 0) {
      memory.copy(graph.free, element.list, (<usize>element.length) << 2);
      element.list = graph.free;
      keepElement(graph, index);
    }
    index = later;
  }
}

/** Claims the pool for an element whose list starts at the free place. */
function keepElement(graph: Graph, index: i32): void {
  nodeAt(graph, index).later = NONE;
  graph.free = intAt(graph.free, nodeAt(graph, index).length);
  if (graph.lastElement == NONE) graph.firstElement = index;
  else nodeAt(graph, graph.lastElement).later = index;
  graph.lastElement = index;
}

/** Adds the live variables of a list to the pivot's clique. */
function gather(graph: Graph, pivot: i32, list: usize, length: i32): void {
  const clique = nodeAt(graph, pivot);
  for (let k = 0; k < length; k++) {
    const variable = nodeAt(graph, getInt(list, k));
    if (variable.weight == 0 || variable.pivot == pivot) continue;
    variable.pivot = pivot;
    delist(graph, variable);
    setInt(clique.list, clique.length++, getInt(list, k));
    clique.degree += variable.weight;
  }
}

function formElement(graph: Graph, pivot: i32): void {
  const clique = nodeAt(graph, pivot);
  if (intAt(graph.free, graph.size) > graph.poolEnd) compactPool(graph);
  const list = clique.list;
  const length = clique.length;
  graph.remaining -= clique.weight;
  clique.list = graph.free;
  clique.weight = clique.length = clique.degree = 0;
  for (let k = 0; k < clique.elements; k++) {
    const element = nodeAt(graph, getInt(list, k));
    if (element.degree > 0) gather(graph, pivot, element.list, element.length);
    element.degree = 0;
  }
  gather(graph, pivot, intAt(list, clique.elements), length - clique.elements);
}

/** For each element that overlaps the clique, the weight that it has outside. */
function measureOverlaps(graph: Graph, pivot: i32): void {
  const clique = nodeAt(graph, pivot);
  for (let k = 0; k < clique.length; k++) {
    const variable = nodeAt(graph, getInt(clique.list, k));
    for (let j = 0; j < variable.elements; j++) {
      const element = nodeAt(graph, getInt(variable.list, j));
      element.outside = (element.pivot == pivot ? element.outside : element.degree) - variable.weight;
      element.pivot = pivot;
    }
  }
}

/** Drops from a variable's list what the clique now covers, adds the pivot, and bounds its degree outside the clique. */
function prune(graph: Graph, pivot: i32, index: i32): void {
  const variable = nodeAt(graph, index);
  const list = variable.list;
  let kept = 0;
  let degree = 0;
  let hash: u32 = 0;
  for (let k = 0; k < variable.elements; k++) {
    const element = nodeAt(graph, getInt(list, k));
    if (element.outside <= 0) element.degree = 0;
    if (element.degree == 0) continue;
    degree = min(graph.size, degree + element.outside);
    hash += getInt(list, k);
    setInt(list, kept++, getInt(list, k));
  }
  const elements = kept;
  for (let k = variable.elements; k < variable.length; k++) {
    const neighbour = nodeAt(graph, getInt(list, k));
    if (neighbour.weight == 0 || neighbour.pivot == pivot) continue;
    degree += neighbour.weight;
    hash += getInt(list, k);
    setInt(list, kept++, getInt(list, k));
  }
  if (kept == 0) {
    // It has no neighbour outside the clique, so it is eliminated with the pivot at no cost.
    nodeAt(graph, pivot).degree -= variable.weight;
    graph.remaining -= variable.weight;
    merge(nodeAt(graph, pivot), variable);
    return;
  }
  // The list lost the pivot or an absorbed element, so there is room.
  setInt(list, kept, getInt(list, elements));
  setInt(list, elements, pivot);
  variable.elements = elements + 1;
  variable.length = kept + 1;
  variable.degree = min(variable.degree, degree);
  variable.hash = hash % graph.size;
  variable.next = getInt(graph.byHash, variable.hash);
  setInt(graph.byHash, variable.hash, index);
}

/** Merges the variables of one hash whose lists are equal, and empties that hash. */
function mergeTwins(graph: Graph, hash: i32): void {
  for (let index = getInt(graph.byHash, hash); index != NONE; index = nodeAt(graph, index).next) {
    const variable = nodeAt(graph, index);
    if (variable.weight == 0 || variable.next == NONE) continue;
    for (let k = 0; k < variable.length; k++) nodeAt(graph, getInt(variable.list, k)).seenBy = index;
    for (let rival = variable.next; rival != NONE; rival = nodeAt(graph, rival).next) {
      const other = nodeAt(graph, rival);
      let isTwin = other.weight > 0 && other.length == variable.length && other.elements == variable.elements;
      for (let k = 0; isTwin && k < other.length; k++)
        isTwin = nodeAt(graph, getInt(other.list, k)).seenBy == index;
      if (!isTwin) continue;
      variable.weight += other.weight;
      merge(variable, other);
    }
    for (let k = 0; k < variable.length; k++) nodeAt(graph, getInt(variable.list, k)).seenBy = NONE;
  }
  setInt(graph.byHash, hash, NONE);
}

function eliminate(graph: Graph, pivot: i32): void {
  const clique = nodeAt(graph, pivot);
  delist(graph, clique);
  formElement(graph, pivot);
  measureOverlaps(graph, pivot);
  for (let k = 0; k < clique.length; k++) prune(graph, pivot, getInt(clique.list, k));
  for (let k = 0; k < clique.length; k++) {
    const variable = nodeAt(graph, getInt(clique.list, k));
    if (variable.weight > 0) mergeTwins(graph, variable.hash);
  }
  let kept = 0;
  for (let k = 0; k < clique.length; k++) {
    const index = getInt(clique.list, k);
    const variable = nodeAt(graph, index);
    if (variable.weight == 0) continue;
    variable.degree = min(variable.degree + clique.degree, graph.remaining) - variable.weight;
    enlist(graph, index);
    setInt(clique.list, kept++, index);
  }
  clique.length = kept;
  keepElement(graph, pivot);
}

export function minimumDegreeWorkspaceBytes(size: i32, edges: i32): f64 {
  return 64 + 80 * <f64>size + 6 * <f64>edges;
}

/** Writes the variables in elimination order. The graph has no loops, lists each edge both ways, and is overwritten. */
export function minimumDegree(
  order: usize,
  size: i32,
  starts: usize,
  neighbours: usize,
  workspace: usize,
): void {
  const graph = changetype<Graph>(workspace);
  const edges = getInt(starts, size);
  graph.nodes = workspace + 64;
  graph.byDegree = graph.nodes + ((<usize>size) << NODE_BITS);
  graph.byHash = intAt(graph.byDegree, size);
  graph.pool = graph.free = intAt(graph.byHash, size);
  graph.poolEnd = intAt(graph.pool, edges + (edges >> 1) + 2 * size);
  graph.size = graph.remaining = graph.lowestDegree = size;
  graph.firstElement = graph.lastElement = NONE;
  fillInts(graph.nodes, 18 * size, NONE);

  // A nearly full row would be scanned at every step, so it goes last at once.
  const mostNeighbours = <i32>max(16, 10 * sqrt(<f64>size));
  for (let index = 0; index < size; index++) {
    const node = nodeAt(graph, index);
    node.list = intAt(neighbours, getInt(starts, index));
    node.length = node.degree = getInt(starts, index + 1) - getInt(starts, index);
    node.elements = 0;
    node.member = index;
    node.weight = <i32>(node.length <= mostNeighbours);
    if (node.weight) enlist(graph, index);
    else setInt(order, --graph.remaining, index);
  }
  for (let placed = 0; graph.remaining > 0;) {
    while (getInt(graph.byDegree, graph.lowestDegree) == NONE) graph.lowestDegree++;
    const pivot = getInt(graph.byDegree, graph.lowestDegree);
    eliminate(graph, pivot);
    let member = pivot;
    do setInt(order, placed++, member);
    while ((member = nodeAt(graph, member).member) != pivot);
  }
}
