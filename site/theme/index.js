import Theme from 'vitepress/theme-without-fonts';
import { MermaidDiagram } from './mermaid-diagram.js';
import './style.css';

export default {
  extends: Theme,
  enhanceApp: ({ app }) => void app.component('MermaidDiagram', MermaidDiagram),
};
