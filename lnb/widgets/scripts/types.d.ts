// The types that the widgets' scripts share. Only the type checker reads this.

/**
 * The browser's copy of a widget. anywidget's own types accept any event and any message, so they
 * would let a misspelt one pass.
 */
export interface Model<Traits, Sent = never, Received = never> {
  get<Name extends keyof Traits>(name: Name): Traits[Name];
  set<Name extends keyof Traits>(name: Name, value: Traits[Name]): void;
  save_changes(): void;
  on(event: Change<Traits>, action: () => void): void;
  on(event: "msg:custom", action: (content: Received, buffers: Bytes[]) => void): void;
  off(event: Change<Traits>, action: () => void): void;
  send(content: Sent, callbacks?: undefined, buffers?: ArrayBuffer[]): void;
  widget_manager: WidgetManager;
}

type Change<Traits> = `change:${keyof Traits & string}`;
export type Bytes = DataView<ArrayBuffer>;

/** What anywidget hands to `render`: the widget's model, and an element to fill. */
export interface Props<Traits = {}, Sent = never, Received = never> {
  model: Model<Traits, Sent, Received>;
  el: HTMLElement;
}

/** An object of ipywidgets or pythreejs, which promise nothing of their insides. */
export type Foreign = any;

export interface WidgetManager {
  get_model(id: string): Promise<Foreign>;
  kernel?: Kernel | null;
}

/** As much of JupyterLab's connection to the kernel as lnb uses. */
export interface Kernel {
  status: string;
  connectionStatus: "connected" | "connecting" | "disconnected";
  isDisposed: boolean;
  statusChanged: Signal;
  connectionStatusChanged: Signal;
  disposed: Signal;
}

interface Signal {
  connect(action: () => void): void;
  disconnect(action: () => void): void;
}

/** An editor's text that the kernel has not heard of. It is null once the kernel has. */
export interface Typing {
  name: string;
  text: string | null;
}

declare global {
  interface WindowEventMap {
    "lnb-typing": CustomEvent<Typing>;
  }
}
