import './global.ts';
import { installConstants } from '../../style/tooling/constants.ts';

installConstants({ strip: false });
