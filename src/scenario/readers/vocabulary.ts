// The words of lists' headings in other languages, in English. Headings are put together from these as they are in
// English, so 天线方位角 is "antenna azimuth", and 参考信号Power is "reference signal power".

/** Chinese (simplified and traditional), Japanese and Korean, whose words need no space between them. */
const UNSPACED: Record<string, string> = {
  site: '基站 站点 站點 站址 基地台 基地局 局 サイト 기지국 국소 사이트',
  'site name': '站名',
  'site id': '站号 站號',
  'site height': '站高',
  cell: '小区 小區 細胞 セル 셀',
  sector: '扇区 扇區 セクター セクタ 섹터',
  name: '名称 名稱 中文名称 中文名 名字 名前 名 이름 명칭 명',
  id: '编号 編號 标识 编码 番号 번호',
  latitude: '纬度 緯度 北纬 北緯 위도',
  longitude: '经度 經度 経度 东经 東經 東経 경도',
  antenna: '天线 天線 アンテナ 空中線 안테나',
  azimuth: '方位角 方向角 方位 指向方向 방위각 방향각',
  'antenna height': '挂高 掛高',
  height: '高度 高さ 高 높이',
  'height agl': '地上高 지상고',
  altitude: '海拔高度 海拔 海抜高 海抜 標高 해발',
  electrical: '电子 电调 电气 电 電子 電調 電気 電 内置 전기적 전기 전자',
  mechanical: '机械 機械 物理 기계적 기계',
  tilt: '下倾角 下倾 倾角 下傾角 傾角 俯仰角 俯角 チルト角 チルト 틸트 경사각',
  'elevation angle': '仰角 앙각',
  total: '总 總 合計 총',
  max: '最大 최대',
  transmit: '发射 發射 送信 송신',
  power: '功率 出力 電力 출력 전력',
  'reference signal': '参考信号 參考信號 参照信号 导频 기준신호',
  gain: '增益 利得 이득',
  loss: '损耗 損耗 損失 손실',
  attenuation: '衰减 衰減 減衰量 減衰 감쇠',
  horizontal: '水平面 水平 수평',
  vertical: '垂直面 垂直 수직',
  beamwidth: '半功率角 半功率波束宽度 半功率波瓣宽度 波束宽度 波瓣宽度 波瓣角 波束寬度 ビーム幅 半値角 半値幅 빔폭',
  model: '型号 型號 型式 型名 모델',
  band: '频段 頻段 频带 周波数帯 バンド 대역 밴드',
  operating: '工作 使用',
  frequency: '频率 頻率 周波数 주파수',
  earfcn: '频点号 频点 頻點',
  downlink: '下行 下り',
  centre: '中心',
  operator: '运营商 營運商 事業者 사업자',
  status: '状态 狀態 状態 상태',
  technology: '制式',
  angle: '角度 각도',
  relative: '相对 相對 相対',
  'true north': '真北 正北',
  gcj02: '高德 腾讯 火星',
  bd09: '百度',
  m: '米 公尺 メートル',
  km: '公里 千米',
  '°': '度 도',
  w: '瓦',
};

/** Languages with spaces between their words, as patterns that take in the endings. Latin letters have no accents here. */
const SPACED: Record<string, string> = {
  site: 'сайта?|бс|бази|станци[ияю]|площадк[аи]|объекта?|stacj[ai]|estacao|θεση|الموقع',
  cell: 'сот[аы]|ячейк[аи]|celula|komork[ai]|hucre|الخلية',
  sector: 'сектор[ау]?|setor|settore|القطاع',
  name: 'название|наименование|имя|назва|nazwa|nome|ονομα|όνομα|اسم',
  id: 'номер|код',
  latitude: 'широта|szerokosc|πλάτος|العرض|ละติจูด',
  longitude: 'долгота|довгота|długosc|μήκος|الطول|ลองจิจูด',
  antenna: 'антенн?[аыи]|anteny|anten|κεραίας?|الهوائي',
  azimuth: 'азимут|направление|azymut|αζιμούθιο|السمت',
  height: 'высота|висота|wysokosc|yukseklik|yuksekligi|hoogte|ύψος|ارتفاع|الارتفاع',
  electrical: 'электр(ическ..)?|эл|електричний|elektryczne|elektrischer?|el[e]tric[oa]|elettrico|electric[oa]',
  mechanical: 'механическ..|мех|механічний|mechaniczne|mechanischer?|mecanica|meccanico',
  tilt: 'наклона?|нахилу?|тилт|pochylenie|inclinacao|inclinazione|egimi?|κλίση|الميل',
  'elevation angle': 'места',
  total: 'суммарн..|общ(ий|ая)',
  transmit: 'передатчика|передачи',
  power: 'мощность|потужність|potencia|potenza|moc|sendeleistung|leistung|ισχύς|القدرة',
  gain: 'усилени[ея]|ку|ganancia|ganho|guadagno|gewinn|antennengewinn|zysk',
  loss: 'потери',
  attenuation: 'ослабление|затухание',
  horizontal: 'горизонт\\p{L}*|гор',
  vertical: 'вертикал\\p{L}*|верт',
  beamwidth: 'ширина|шдн',
  model: 'модель',
  type: 'тип',
  band: 'диапазон|діапазон|pasmo',
  frequency: 'частота|czestotliwosc|frequencia|frequenza',
  operator: 'оператор',
  status: 'статус|состояние',
  angle: 'угол|кут',
  m: 'м',
  km: 'км',
  ft: 'pies|pieds|pes|piedi|fuß|fuss',
  '°': 'град(ус(ы|ов)?)?|grad|grados|graus|degres',
  w: 'вт',
  dbm: 'дбм',
  dbi: 'дби',
  db: 'дб',
  mhz: 'мгц',
  // These add nothing to the words beside them.
  '': 'подвеса|підвісу|базовой|коэффициент|дн|луча|geograficzna|γεωγραφικό|خط',
};

const BY_SPELLING = new Map(
  Object.entries(UNSPACED).flatMap(([english, all]) => all.split(' ').map((word) => [word, english] as const)),
);
const ANY_UNSPACED = new RegExp([...BY_SPELLING.keys()].sort((a, b) => b.length - a.length).join('|'), 'g');
const FORMS = Object.entries(SPACED).map(([english, form]) => [new RegExp(`^(${form})$`, 'u'), english] as const);
const ANY_SPACED = new RegExp(`^(${Object.values(SPACED).join('|')})$`, 'u');

/** A run of Latin letters and digits, a degree sign, or a run of other letters. */
const WORD = /[\p{sc=Latin}\d]+|°|(?:[^\P{L}\p{sc=Latin}]|\p{M})+/gu;
/** The words that say whose value a column is. English has them first, and Russian last. */
const OWNER = /^(site|cell|sector|antenna|transmit)$/;

/** The words of a text in lower case, in English as far as they are known. One that is there in two languages is given once. */
export function englishWords(text: string): string[] {
  const words: string[] = text.match(WORD) ?? [];
  const english = words.flatMap((word) => {
    const spaced = ANY_SPACED.test(word) ? FORMS.find(([form]) => form.test(word))![1] : undefined;
    return (spaced ?? word.replace(ANY_UNSPACED, (known) => ` ${BY_SPELLING.get(known)} `)).match(WORD) ?? [];
  });
  if (english.join() === words.join()) return words;
  const distinct = [...new Set(english)];
  const ordered = [...distinct.filter((word) => OWNER.test(word)), ...distinct.filter((word) => !OWNER.test(word))];
  // "The angle of tilt" is the tilt, and "the angle of elevation" the elevation angle.
  const withoutAngle = ordered.filter((word) => word !== 'angle');
  if (ordered.includes('tilt')) return withoutAngle;
  return ordered.includes('elevation') && ordered.includes('angle') ? [...withoutAngle, 'angle'] : ordered;
}

/** Whether a word is in another script than Latin, and so was not understood. */
export const isForeign = (word: string): boolean => /[^\P{L}\p{sc=Latin}]/u.test(word);
