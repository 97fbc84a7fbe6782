import { type DOMElement, Static } from 'ink';
import { Component, type ReactNode } from 'react';
import { isUsableRoot, wrappedRoots } from './elements.ts';

/** The outermost element of a component, the `<Text> </Text>` that is its first child, and the root of their tree. */
export interface Elements {
  box: DOMElement;
  text: DOMElement;
  root: DOMElement;
  isStatic: boolean;
}

export type Location = Pick<Locate, 'root' | 'isInText' | 'isStatic' | 'elements'>;

interface Fiber {
  type: unknown;
  child: Fiber | null;
  return: Fiber | null;
  stateNode: (DOMElement & { containerInfo?: DOMElement }) | null;
}

/** Unknown until the first component has rendered, and certain once it has mounted. */
let hasInternals: boolean | undefined;

/** Tells its children where in Ink's tree they are. Only a class component knows its fiber. */
export class Locate extends Component<{ children(location: Location): ReactNode }> {
  declare _reactInternals?: Fiber;
  /** The root of Ink's tree, unless Ink lacks something that this folder needs. */
  root: DOMElement | undefined;
  /** Whether there is a `<Text>` around it. It is unknown if React has changed. */
  isInText: boolean | undefined;
  isStatic = false;
  #isBarred = false;

  override render(): ReactNode {
    if (!this.root) {
      const fiber = this._reactInternals;
      this.root = follow(fiber, 'return', (outer) => !outer.return)?.stateNode?.containerInfo;
      this.isInText = fiber && follow(fiber, 'return', isElement)?.type === 'ink-text';
      this.isStatic = Boolean(follow(fiber, 'return', (outer) => outer.type === Static));
    }
    hasInternals ??= isUsableRoot(this.root);
    if (!this.#mayJoin()) this.root = undefined;
    return this.props.children(this);
  }

  override componentDidMount(): void {
    if (this.root && !this.#mayJoin()) this.forceUpdate();
  }

  /** For an insertion effect, which comes before the first paint, while a ref comes after it. */
  elements(): Elements | undefined {
    const { root, isStatic } = this;
    const box = root && follow(this._reactInternals, 'child', isElement)?.stateNode;
    const text = box?.childNodes[0] as DOMElement;
    hasInternals &&= !root || 'nodeValue' in Object(text?.childNodes[0]);
    return box && this.#mayJoin() ? { box, text, root, isStatic } : undefined;
  }

  /** Release 0.1.0, known by the name of its callback, makes a ring at its next mount if anybody wraps that callback. */
  #mayJoin(): boolean {
    this.#isBarred ||= this.root?.onComputeLayout?.name === 'layOut' && !wrappedRoots.has(this.root);
    return hasInternals === true && !this.#isBarred;
  }
}

function follow(start: Fiber | undefined, link: 'return' | 'child', isGoal: (fiber: Fiber) => boolean) {
  let fiber: Fiber | null | undefined = start;
  while (fiber && !isGoal(fiber)) fiber = fiber[link];
  return fiber;
}

const isElement = (fiber: Fiber): boolean => typeof fiber.type === 'string';
