import type { Standing } from './branch.ts';
import { PositionSet } from './position-set.ts';

export interface Listed {
  position: number;
  /** The standing that it is filed under. */
  standing: Standing | undefined;
}

/** An ordered list that finds its first few members of a standing without visiting the others. */
export class ChildList<Member extends Listed> {
  size = 0;
  #places: (Member | undefined)[] = [];
  #byStanding: Partial<Record<Standing, PositionSet>> = {};

  add(member: Member, standing: Standing | undefined): void {
    member.position = this.#places.push(member) - 1;
    member.standing = undefined;
    this.size++;
    this.refile(member, standing);
  }

  delete(member: Member): void {
    this.refile(member, undefined);
    this.#places[member.position] = undefined;
    if (--this.size * 2 < this.#places.length) this.#closeGaps();
  }

  refile(member: Member, standing: Standing | undefined): void {
    if (member.standing === standing) return;
    if (member.standing) this.#byStanding[member.standing]?.delete(member.position);
    member.standing = standing;
    if (!standing) return;
    this.#byStanding[standing] ??= new PositionSet();
    this.#byStanding[standing].add(member.position);
  }

  first(limit: number, standing?: Standing): Member[] {
    if (!standing) return this.#places.filter((member) => member !== undefined).slice(0, limit);
    return this.#byStanding[standing]?.first(limit).map((position) => this.#places[position] as Member) ?? [];
  }

  last(limit: number, standing: Standing): Member[] {
    return this.#byStanding[standing]?.last(limit).map((position) => this.#places[position] as Member) ?? [];
  }

  from(position: number, step: 1 | -1): Member | undefined {
    const places = this.#places;
    let at = step < 0 ? Math.min(position, places.length - 1) : position;
    while (at >= 0 && at < places.length && !places[at]) at += step;
    return places[at];
  }

  #closeGaps(): void {
    const members = this.first(Infinity);
    this.#places = [];
    this.#byStanding = {};
    this.size = 0;
    for (const member of members) this.add(member, member.standing);
  }
}
