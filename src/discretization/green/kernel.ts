import type { CoreArray, Scope } from '../../../bindings/scope.js';
import { type Basis, planesOf, uploadBasis } from './basis.js';
import { PROBE_BYTES, type Probes } from './probes.js';
import type { Sites } from './sites.js';

/** A basis and some probes in the core, ready to meet sites. */
export class Kernel {
  readonly planes: number;
  private readonly basis: number;
  /** Those of the probes, which a caller may move. */
  readonly records: number;
  readonly count: number;
  private readonly workspace: number;

  constructor(
    private readonly scope: Scope,
    basis: Basis,
    private readonly probes: Probes,
  ) {
    this.planes = planesOf(basis, probes.isComplex || basis.monopole !== undefined);
    this.basis = uploadBasis(scope, basis, this.planes);
    this.count = probes.count;
    this.records = scope.copyOf(probes.records).pointer;
    this.workspace = scope.workspace(scope.kernels.greenWorkspaceBytes());
  }

  /** Writes what `count` probes from `first` read of each site, a plane after another. */
  rows(
    out: number,
    rowStride: number,
    planeStride: number,
    sites: Sites,
    first = 0,
    count = this.probes.count,
  ): void {
    const records = this.records + PROBE_BYTES * first;
    this.scope.kernels.greenRows(
      out,
      rowStride,
      planeStride,
      this.basis,
      records,
      count,
      sites.pointer,
      sites.stride,
      sites.count,
      this.workspace,
    );
  }

  /**
   * Adds what the probes read at each point (x, y, z) of the sites, whose strengths are planes with the sites' stride.
   * `out` has a real and an imaginary row for each probe.
   */
  addSums(
    out: number,
    outStride: number,
    points: CoreArray,
    sites: Sites,
    strengths: number,
    isComplex: boolean,
  ): void {
    this.scope.kernels.greenSums(
      out,
      outStride,
      this.basis,
      this.records,
      this.probes.count,
      points.pointer,
      points.length / 3,
      sites.pointer,
      strengths,
      sites.stride,
      sites.count,
      isComplex,
      this.workspace,
    );
  }
}
