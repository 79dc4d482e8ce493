import { useData, withBase } from 'vitepress';
import { h, onMounted, ref, watch } from 'vue';

let loading;
let drawn = 0;

/** Mermaid is large, so only a page with a diagram fetches it. */
const loadMermaid = () =>
  (loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement('script'), { src: withBase('/mermaid.js') });
    script.onload = () => resolve(globalThis.mermaid);
    script.onerror = reject;
    document.head.append(script);
  }));

/** Shows a diagram's source until it has been drawn. */
export const MermaidDiagram = {
  props: ['source'],
  setup(props) {
    const { isDark } = useData();
    const svg = ref();
    async function draw() {
      const mermaid = await loadMermaid();
      mermaid.initialize({ startOnLoad: false, theme: isDark.value ? 'dark' : 'neutral' });
      svg.value = (await mermaid.render(`diagram-${drawn++}`, props.source)).svg;
    }
    onMounted(draw);
    watch(isDark, draw);
    return () =>
      svg.value
        ? h('div', { class: 'diagram', innerHTML: svg.value })
        : h('pre', { class: 'diagram' }, props.source);
  },
};
