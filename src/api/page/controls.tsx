// What several views are made of. A string always becomes text, never markup.
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { adjust, type View } from './address.js';
import type { Span } from './answers.js';
import type { Action } from './hooks.js';
import { state } from './state.js';
import { plainWords, shownPath } from './wording.js';

export interface Parent {
  children?: ComponentChildren;
}

interface ButtonProps extends Parent {
  class?: string;
  id?: string;
  label?: string;
  /** Without it the button is dimmed, but keeps the focus, and the keys with it. */
  onClick?: (() => void) | false;
}

export function Button({ label, onClick, ...rest }: ButtonProps): VNode {
  return (
    <button
      type="button"
      aria-label={label}
      aria-disabled={!onClick}
      onClick={onClick || undefined}
      {...rest}
    />
  );
}

/** Its failure is `action.error`, which the caller shows where there is room. */
export function ActionButton({
  action,
  work,
  ...rest
}: ButtonProps & { action: Action; work(): Promise<unknown> }): VNode {
  return <Button {...rest} onClick={!action.isBusy && (() => action.run(work))} />;
}

export function Failure({ error }: { error?: Error }): VNode | null {
  return error ? (
    <p class="notice error" role="alert">
      {plainWords(error.message)}
    </p>
  ) : null;
}

/** A field of the view that is on or off. */
export function Switch({ field, help, children }: Parent & { field: keyof View; help?: string }): VNode {
  const isOn = state.view[field] !== undefined;
  return (
    <label class="chip" title={help}>
      <input type="checkbox" checked={isOn} onChange={() => adjust({ [field]: isOn ? undefined : '1' })} />
      {children}
    </label>
  );
}

export function Form({ onSubmit, ...rest }: Parent & { class?: string; onSubmit(): void }): VNode {
  const submit = (event: Event): void => {
    event.preventDefault();
    onSubmit();
  };
  return <form onSubmit={submit} {...rest} />;
}

interface ChooserProps extends Parent {
  id: string;
  class?: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}

export function FileChooser({ id, multiple, onFiles, ...rest }: ChooserProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const files = [...(currentTarget.files ?? [])];
    // So that the same file can be chosen again.
    currentTarget.value = '';
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <Button id={`choose-${id}`} onClick={() => input.current?.click()} {...rest} />
      <input id={id} ref={input} type="file" multiple={multiple} hidden onChange={take} />
    </>
  );
}

interface DialogProps extends Parent {
  title: ComponentChildren;
  class?: string;
  /** Without it the dialog cannot be closed. */
  onClose?(): void;
  onKeyDown?(event: KeyboardEvent): void;
}

export function Dialog({ title, onClose, children, ...rest }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  const cancel = (event: Event): void => {
    event.preventDefault();
    onClose?.();
  };
  // Its content fills a dialog, so only the backdrop has the dialog itself as target.
  const closeByBackdrop = ({ target, detail }: MouseEvent): void => {
    if (target === dialog.current && detail === 1) onClose?.();
  };
  return (
    <dialog
      ref={dialog}
      aria-labelledby={titleId}
      onCancel={cancel}
      // A browser does not let a page refuse Escape twice.
      onClose={() => dialog.current?.showModal()}
      onMouseDown={closeByBackdrop}
      {...rest}
    >
      <div class="dialog-head">
        <h2 id={titleId}>{title}</h2>
        {onClose && <Button onClick={onClose}>Close</Button>}
      </div>
      {children}
    </dialog>
  );
}

/** `spans` are in order. */
export function Marked({ text, spans }: { text: string; spans: (Span & { isCurrent?: boolean })[] }): VNode {
  return (
    <>
      {spans.map(({ start, end, isCurrent }, index) => (
        <>
          {text.slice(spans[index - 1]?.end, start)}
          <mark class={isCurrent ? 'current' : undefined}>{text.slice(start, end)}</mark>
        </>
      ))}
      {text.slice(spans.at(-1)?.end)}
    </>
  );
}

export function PathLabel({ path }: { path: string }): VNode {
  const [, folder = '', name = ''] = /^(.*\/|)(.*)$/s.exec(shownPath(path)) ?? [];
  return (
    <span class="path">
      <span class="badge" aria-hidden="true">
        {/\.(\w{1,4})$/.exec(name)?.[1]?.toUpperCase() ?? 'FILE'}
      </span>
      <span>
        <bdi class="folder">{folder}</bdi>
        <bdi>{name}</bdi>
      </span>
    </span>
  );
}

/** A file, or a part of one, with what there is to say about it. */
export function FileNote(props: Parent & { path: string; part?: string | null; message: string }): VNode {
  const { path, part, message, children } = props;
  return (
    <li>
      <strong>{part ? `${shownPath(path)} › ${part}` : shownPath(path)}</strong>
      <span>{plainWords(message)}</span>
      {children}
    </li>
  );
}

export function Empty({ title, advice, children }: Parent & { title: string; advice: string }): VNode {
  return (
    <div class="card empty">
      <h2>{title}</h2>
      <p>{advice}</p>
      {children}
    </div>
  );
}
