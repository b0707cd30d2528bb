using System.Text;

namespace FastOracle.Formats.Input;

/// <summary>Gives a name one spelling, however its accents are stored.</summary>
internal static class Accents
{
    /// <summary>
    /// Joins accents to their letters, as they are typed; macOS stores them apart. The runtime's own normalisation
    /// needs ICU, which the command does without.
    /// </summary>
    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u309A'))
        {
            return text;
        }

        var composed = new StringBuilder();
        foreach (char next in text)
        {
            if (composed.Length > 0 && (Accented(composed[^1], next) ?? Syllable(composed[^1], next)) is char joined)
            {
                composed[^1] = joined;
            }
            else
            {
                composed.Append(next);
            }
        }

        return composed.ToString();
    }

    private static char? Accented(char letter, char accent) =>
        LettersWith(accent) is string pairs && pairs.IndexOf(letter) is >= 0 and int at && at % 2 == 0
            ? pairs[at + 1]
            : null;

    // Unicode numbers the Hangul syllables by their first consonant, their vowel and their last consonant, if any.
    private static char? Syllable(char start, char next)
    {
        const int Vowels = 21, Endings = 28;
        return (start, next) switch
        {
            ( >= '\u1100' and <= '\u1112', >= '\u1161' and <= '\u1175') =>
                (char)('가' + ((((start - '\u1100') * Vowels) + next - '\u1161') * Endings)),
            ( >= '가' and <= '힣', >= '\u11A8' and <= '\u11C2') when (start - '가') % Endings == 0 =>
                (char)(start + next - '\u11A7'),
            _ => null,
        };
    }

    // Pairs of a letter, and that letter with the accent: Unicode's compositions, but for ancient Greek and symbols.
    private static string LettersWith(char accent) => accent switch
    {
        '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ",
        '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿ¨΅ΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηή" +
            "ιίϋΰοόυύωώϒϓГЃКЌгѓкќÇḈçḉĒḖēḗÏḮïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứ",
        '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ",
        '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ",
        '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣУӮуӯGḠgḡḶḸḷḹṚṜṛṝ",
        '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўЖӁжӂАӐаӑЕӖеӗȨḜȩḝẠẶạặ",
        '\u0307' => "CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆwẇXẊxẋYẎyẏſẛ",
        '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋϒϔЕЁІЇеёіїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤиӥОӦоӧӨӪөӫЭӬэӭУӰуӱЧӴчӵЫӸыӹHḦhḧÕṎ" +
            "õṏŪṺūṻWẄwẅXẌxẍtẗ",
        '\u0309' => "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ",
        '\u030A' => "AÅaåUŮuůwẘyẙ",
        '\u030B' => "OŐoőUŰuűУӲуӳ",
        '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ",
        '\u030F' => "AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ",
        '\u0311' => "AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ",
        '\u031B' => "OƠoơUƯuư",
        '\u0323' => "BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ",
        '\u0324' => "UṲuṳ",
        '\u0325' => "AḀaḁ",
        '\u0326' => "SȘsșTȚtț",
        '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑHḨhḩ",
        '\u0328' => "AĄaąEĘeęIĮiįUŲuųOǪoǫ",
        '\u032D' => "DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ",
        '\u032E' => "HḪhḫ",
        '\u0330' => "EḚeḛIḬiḭUṴuṵ",
        '\u0331' => "BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ",
        '\u0653' => "\u0627\u0622",
        '\u0654' => "\u0627\u0623\u0648\u0624\u064A\u0626\u06D5\u06C0\u06C1\u06C2\u06D2\u06D3",
        '\u0655' => "\u0627\u0625",
        '\u093C' => "\u0928\u0929\u0930\u0931\u0933\u0934",
        '\u09BE' => "\u09C7\u09CB",
        '\u09D7' => "\u09C7\u09CC",
        '\u0B3E' => "\u0B47\u0B4B",
        '\u0B56' => "\u0B47\u0B48",
        '\u0B57' => "\u0B47\u0B4C",
        '\u0BBE' => "\u0BC6\u0BCA\u0BC7\u0BCB",
        '\u0BD7' => "\u0B92\u0B94\u0BC6\u0BCC",
        '\u0C56' => "\u0C46\u0C48",
        '\u0CC2' => "\u0CC6\u0CCA",
        '\u0CD5' => "\u0CBF\u0CC0\u0CC6\u0CC7\u0CCA\u0CCB",
        '\u0CD6' => "\u0CC6\u0CC8",
        '\u0D3E' => "\u0D46\u0D4A\u0D47\u0D4B",
        '\u0D57' => "\u0D46\u0D4C",
        '\u0DCA' => "\u0DD9\u0DDA\u0DDC\u0DDD",
        '\u0DCF' => "\u0DD9\u0DDC",
        '\u0DDF' => "\u0DD9\u0DDE",
        '\u102E' => "\u1025\u1026",
        '\u1B35' => "\u1B05\u1B06\u1B07\u1B08\u1B09\u1B0A\u1B0B\u1B0C\u1B0D\u1B0E\u1B11\u1B12\u1B3A\u1B3B" +
            "\u1B3C\u1B3D\u1B3E\u1B40\u1B3F\u1B41\u1B42\u1B43",
        '\u3099' => "かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼうゔゝゞカガ" +
            "キギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボウヴワヷヰヸヱヹ" +
            "ヲヺヽヾ",
        '\u309A' => "はぱひぴふぷへぺほぽハパヒピフプヘペホポ",
        _ => "",
    };
}
