import type { Candidate } from '../../gate/candidate.ts';
import type { Evidence } from '../../gate/evidence/evidence.ts';
import { gatherEvidence } from '../../gate/evidence/gather.ts';
import {
  belowLevel,
  describeEvidence,
  describeFunctions,
  evidenceProblems,
  unmeasured,
} from '../../gate/evidence/judge.ts';
import type { Check, Finding } from '../../gate/gate.ts';
import { describeHealth } from '../../gate/guards/health.ts';
import { describeExceptions, EXCEPTION_TRAILER } from '../../gate/guards/taste.ts';
import { oldTestProblems } from '../../gate/old-tests.ts';
import type { Problem } from '../../gate/problem.ts';
import { isRisky } from '../../gate/review.ts';
import { notOnlyTests, testsNotRun } from '../../gate/tests-first.ts';
import { judgeDone } from '../migrations/conditions.ts';
import type { PhaseWork } from '../migrations/phase.ts';
import type { Run } from '../run.ts';
import type { Attempt } from '../state.ts';
import { type Validation, validateCandidate } from './validate.ts';

async function noteHealth(candidate: Candidate): Promise<Finding> {
  const health = await describeHealth(candidate);
  return { problems: [], trailers: health ? { 'Ratchet-Health': health } : {} };
}

async function noteExceptions(candidate: Candidate): Promise<Finding> {
  const exceptions = await describeExceptions(candidate);
  return { problems: [], trailers: exceptions ? { [EXCEPTION_TRAILER]: exceptions } : {} };
}

/** The checks that run code or ask someone, for one pass of an attempt through the gate. */
export class Judges {
  validation?: Validation;
  readonly checks: Check[] = [
    (candidate): Promise<Finding> => this.validate(candidate),
    (candidate): Promise<Finding> => this.checkDone(candidate),
    (candidate): Promise<Finding> => this.runOldTests(candidate),
    (candidate): Promise<Finding> => this.measure(candidate),
    noteHealth,
    noteExceptions,
    async (candidate, doubts): Promise<Finding> => this.askReviewer(candidate, doubts),
  ];
  /** The tree as it was answered. A hook may rewrite it, which needs no second yes from anyone. */
  private answeredTree?: string;
  /** Whether some of a Definition of Done is beyond the engine's checks. */
  private isDoneInDoubt = false;

  constructor(
    private readonly run: Run,
    private readonly attempt: Attempt,
    private readonly approved: boolean,
    private readonly phase?: PhaseWork,
  ) {}

  private get isAccepted(): boolean {
    const { followUp } = this.attempt;
    return followUp?.stage === 'accept' && followUp.tree === this.answeredTree;
  }

  private get isTestsFirst(): boolean {
    return this.attempt.followUp?.stage === 'tests';
  }

  private async validate(candidate: Candidate): Promise<Finding> {
    this.answeredTree ??= candidate.changeTree;
    if (this.approved && this.attempt.review?.tree !== this.answeredTree) {
      const message = 'The files changed during the review, so its yes is not for this change.';
      return {
        problems: [{ code: 'changed-during-review', message, mend: 'Read `git diff`, and answer again.' }],
      };
    }
    const strays = this.isTestsFirst ? await notOnlyTests(candidate) : [];
    if (strays.length > 0) return { problems: strays };
    this.validation = await validateCandidate(this.run, this.attempt, candidate);
    const { finding, outcome, checks } = this.validation;
    const idle =
      this.isTestsFirst && finding.problems.length === 0
        ? testsNotRun(candidate, outcome, checks.baseline)
        : [];
    return { ...finding, problems: [...finding.problems, ...idle] };
  }

  private async checkDone(candidate: Candidate): Promise<Finding> {
    if (!this.phase) return { problems: [] };
    const { inDoubt, ...finding } = await judgeDone(this.run, this.phase, candidate);
    this.isDoneInDoubt = inDoubt;
    return finding;
  }

  private async runOldTests(candidate: Candidate): Promise<Finding> {
    const { validation } = this;
    return {
      problems: validation ? await oldTestProblems(candidate, validation.subject, validation.checks) : [],
    };
  }

  private weigh(evidence: Evidence, wanted: 'pinned' | 'run'): Finding {
    const hasReviewer = this.run.charter.options.review !== 'never' && !this.isAccepted;
    return {
      problems: evidenceProblems([
        ...belowLevel(evidence, wanted),
        ...(hasReviewer ? [] : unmeasured(evidence)),
      ]),
      trailers: {
        'Ratchet-Evidence': describeEvidence(evidence),
        ...(evidence.level !== 'inert' && { 'Ratchet-Functions': describeFunctions(evidence) }),
      },
    };
  }

  private async measure(candidate: Candidate): Promise<Finding> {
    const { run, attempt, validation } = this;
    const wanted = run.charter.options.evidence;
    if (wanted === 'off' || !validation) return { problems: [] };
    if (attempt.measured?.tree !== candidate.changeTree) {
      attempt.measured = undefined;
      const { subject: copy, checks, outcome } = validation;
      const gathered = await gatherEvidence({
        repo: run.repo,
        proposal: candidate,
        copy,
        checks,
        outcome,
        wanted,
      });
      if ('problem' in gathered) return { problems: [gathered.problem] };
      const { evidence } = gathered;
      attempt.measured = { tree: candidate.changeTree, evidence };
      run.record({ type: 'evidence', message: `Evidence: ${describeEvidence(evidence)}`, evidence });
    }
    return this.weigh(attempt.measured.evidence, wanted);
  }

  private askReviewer(candidate: Candidate, doubts: Problem[]): Finding {
    const { followUp, measured } = this.attempt;
    if (this.isAccepted) {
      const despite =
        doubts.length > 0 ? `, despite ${[...new Set(doubts.map(({ code }) => code))].join(', ')}` : '';
      return {
        problems: [],
        accepted: true,
        trailers: { 'Ratchet-Accepted': `${followUp?.note}${despite}` },
      };
    }
    if (this.approved) return { problems: [], trailers: { 'Ratchet-Review': 'approved' } };
    const { review } = this.run.charter.options;
    const isDue = review === 'always' || (review === 'risky' && isRisky(candidate, measured?.evidence));
    return { problems: [], needsReview: (isDue || this.isDoneInDoubt) && doubts.length === 0 };
  }
}
