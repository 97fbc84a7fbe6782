import './global.ts';
import { installConstants } from '../../style/constants.ts';

installConstants({ strip: false });
